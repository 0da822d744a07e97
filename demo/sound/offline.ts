// Renders notes of a patch offline.
import { AnalogSynthNode, loadWorklet } from 'blitloop';
import { gainOf } from '../../worklet/settings/patch/live-options.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';
import { VELOCITY } from '../patch/phrase.ts';

/** Each note is a MIDI number, a start and a length, in seconds. */
export async function renderNotes(
  patch: Patch,
  notes: number[][],
  { seconds, sampleRate, channels }: Record<'seconds' | 'sampleRate' | 'channels', number>,
): Promise<AudioBuffer> {
  const context = new OfflineAudioContext(channels, Math.ceil(seconds * sampleRate), sampleRate);
  await loadWorklet(context);
  const synth = new AnalogSynthNode(context, synthOptions(patch));
  synth.connect(new GainNode(context, { gain: gainOf(patch.output) })).connect(context.destination);
  for (const [note, start, length] of notes) synth.noteOn(note, VELOCITY, start).off(start + length);
  return context.startRendering().finally(() => synth.dispose());
}
