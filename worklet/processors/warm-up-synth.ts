// Plays chords on each wave, oversampled and under FM, into nothing while the page is still waiting for the load. A
// browser compiles each function when it is first called, and that would otherwise fall in the block of the first chord.

import type { Core } from '../bridge/core.ts';
import { Synth } from '../bridge/synth.ts';
import { CHUNK_FRAMES } from '../dsp/limits.ts';
import { NOTE_OFF, NOTE_ON } from '../dsp/synth/notes/events.ts';
import { PLAIN_PART } from '../settings/plain-part.ts';
import type { SynthSettings } from '../settings/synth.ts';

export function warmUpSynth(core: Core): void {
  const envelope = { attack: 0, decay: 0, sustain: 1, release: 0 };
  const settings: SynthSettings = {
    oscillator: { ...PLAIN_PART },
    maxPolyphony: 8,
    envelope,
    filter: { type: 'lowpass', slope: 12, Q: 1, octaves: 1, keyTracking: 0, envelope },
    fmIndex: 0,
    fmDelay: 0,
    lfos: [{ type: 'sine', frequency: 5, delay: 0, retrigger: false }],
    modulation: [{ from: 'lfo1', to: 'gain', amount: 1 }],
    mpe: false,
  };
  const synth = new Synth(core, sampleRate, settings, 1);
  const [zero, half] = [Float32Array.of(0), Float32Array.of(0.5)];
  const controls = {
    detune: new Float32Array(2 * CHUNK_FRAMES).fill(1, 1),
    duty: half,
    leak: zero,
    cutoff: half,
    hardSyncRatio: zero,
  };
  const playChord = () => {
    synth.configure(settings);
    for (let note = 60; note < 68; note++)
      synth.addEvents(Float64Array.of(synth.now, NOTE_ON, note, 1, 0, synth.now + 99, NOTE_OFF, note, 0, 0));
    synth.render(controls, [new Float32Array(2 * CHUNK_FRAMES)]);
  };
  for (const type of ['sawtooth', 'triangle', 'sine', 'square'] as const) {
    settings.oscillator.type = type;
    playChord();
  }
  settings.oscillator = { ...PLAIN_PART, type: 'sawtooth', oversample: '4x', build: '4x' };
  playChord();
  // An index this deep takes a sine to the highest rate.
  for (const fmIndex of [1, 100]) {
    settings.oscillator = settings.oscillator2 = { ...PLAIN_PART, type: 'sine' };
    settings.fmIndex = fmIndex;
    playChord();
  }
  synth.end();
  // The first synth then gets memory that has been touched, and does not wait for a collection.
  core.tidy();
}
