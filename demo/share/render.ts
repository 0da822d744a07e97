// Renders the phrase offline.
import { AnalogSynthNode, loadWorklet } from 'blitloop';
import { gainOf } from '../../worklet/settings/patch/live-options.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';
import { PHRASE, PHRASE_SECONDS, VELOCITY } from '../patch/phrase.ts';
import { encodeWav } from './wav.ts';

export async function renderWav(patch: Patch, sampleRate: number): Promise<ArrayBuffer> {
  const context = new OfflineAudioContext(
    2,
    Math.ceil((PHRASE_SECONDS + patch.release + 0.05) * sampleRate),
    sampleRate,
  );
  await loadWorklet(context);
  const synth = new AnalogSynthNode(context, synthOptions(patch));
  synth.connect(new GainNode(context, { gain: gainOf(patch.output) })).connect(context.destination);
  for (const [note, start, length] of PHRASE) synth.noteOn(note, VELOCITY, start).off(start + length);
  const buffer = await context.startRendering();
  return encodeWav([buffer.getChannelData(0), buffer.getChannelData(1)], sampleRate);
}
