// Plays a chord on each wave into nothing while the page is still waiting for the load. An engine compiles each function
// when it is first called, and that would otherwise fall in the block of the first chord.
import { CHUNK_FRAMES } from '../dsp/core/limits.ts';
import { NOTE_OFF, NOTE_ON } from '../dsp/core/note-events.ts';
import { PLAIN_SAW } from '../dsp/engines/blit/waveform.ts';
import type { PartSettings, SynthSettings } from '../dsp/options/synth.ts';
import { Synth } from '../dsp/synth/synth.ts';

export function warmUpSynth(): void {
  const envelope = { attack: 0, decay: 0, sustain: 1, release: 0 };
  const settings: SynthSettings = {
    oscillator: { ...PLAIN_SAW, build: 'saw', level: 1, phase: 0 } as PartSettings,
    maxPolyphony: 32,
    envelope,
    filter: { type: 'lowpass', slope: 12, Q: 1, octaves: 1, keyTracking: 0, envelope },
    fmIndex: 0,
    fmDelay: 0,
    lfos: [{ type: 'sine', frequency: 5, delay: 0, retrigger: false }],
    modulation: [{ from: 'lfo1', to: 'gain', amount: 1 }],
    mpe: false,
  };
  const synth = new Synth(sampleRate, settings, 1);
  const [zero, half] = [Float32Array.of(0), Float32Array.of(0.5)];
  const controls = {
    detune: new Float32Array(2 * CHUNK_FRAMES).fill(1, 1),
    duty: half,
    leak: zero,
    cutoff: half,
    hardSyncRatio: zero,
  };
  for (const type of ['sawtooth', 'triangle', 'sine', 'square'] as const) {
    settings.oscillator.type = type;
    synth.configure(settings);
    for (let note = 60; note < 68; note++)
      synth.schedule.add(Float64Array.of(synth.now, NOTE_ON, note, 1, 0, synth.now + 99, NOTE_OFF, note, 0, 0));
    synth.render(controls, [new Float32Array(2 * CHUNK_FRAMES)]);
  }
  synth.bank.end();
}
