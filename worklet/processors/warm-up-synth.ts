// Plays one chord for four blocks into nothing while the page is still waiting for the load. An engine compiles each function when it
// is first called, and that would otherwise fall in the block of the first chord.
import { CHUNK_FRAMES } from '../dsp/core/limits.ts';
import { NOTE_OFF, NOTE_ON } from '../dsp/core/note-events.ts';
import type { FilterSettings } from '../dsp/options/synth.ts';
import { Lease } from '../dsp/simd/lease.ts';
import { Synth } from '../dsp/synth/synth.ts';
import { PLAIN_SAW } from './warm-up-oscillator.ts';

export function warmUpSynth(): void {
  const envelope = { attack: 0, decay: 0, sustain: 1, release: 0 };
  const filter: FilterSettings = { type: 'lowpass', Q: 1, octaves: 1, keyTracking: 0, envelope };
  const lease = new Lease();
  const synth = new Synth(sampleRate, PLAIN_SAW, { maxPolyphony: 32, envelope, filter }, lease);
  const [zero, half] = [Float32Array.of(0), Float32Array.of(0.5)];
  const controls = {
    detune: new Float32Array(CHUNK_FRAMES).fill(1, 1),
    duty: half,
    leak: zero,
    cutoff: half,
    hardSyncRatio: zero,
  };
  for (let note = 60; note < 92; note++)
    synth.schedule.add(Float64Array.of(0, NOTE_ON, note, 1, 3 * CHUNK_FRAMES, NOTE_OFF, note, 0));
  for (const type of ['sawtooth', 'triangle', 'sine', 'square'] as const) {
    synth.bank.source.setWave(type);
    synth.render(controls, [new Float32Array(CHUNK_FRAMES)]);
  }
  lease.end();
}
