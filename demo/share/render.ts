// The phrase as a WAV file.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { PHRASE, PHRASE_SECONDS } from '../patch/phrase.ts';
import { renderNotes } from '../sound/offline.ts';
import { encodeWav } from './wav.ts';

export async function renderWav(patch: Patch, sampleRate: number): Promise<ArrayBuffer> {
  const buffer = await renderNotes(patch, PHRASE, {
    seconds: PHRASE_SECONDS + patch.release + 0.05,
    sampleRate,
    channels: 2,
  });
  return encodeWav([buffer.getChannelData(0), buffer.getChannelData(1)], sampleRate);
}
