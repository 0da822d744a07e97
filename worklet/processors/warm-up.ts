// Builds the default tables, and plays a few notes into nothing while the page is still waiting for the load.
// The first real notes would otherwise wait for the tables and then run in the interpreter, just when a missed
// deadline is heard. It adds some milliseconds to the load, and saves a sixth of a 64-voice synth's first four seconds.

import { createControls } from '../dsp/core/controls.ts';
import { CHUNK_FRAMES } from '../dsp/core/engine.ts';
import { NOTE_ON } from '../dsp/core/note-events.ts';
import type { Settings } from '../dsp/options/oscillator.ts';
import { buildEngine } from '../dsp/stages/build-engine.ts';
import { Synth } from '../dsp/synth/synth.ts';

const CHUNKS = 50;
const NOTES = [60, 81, 90, 93];

export function warmUp(): void {
  // The default engine reads no other settings.
  const unison = { count: 1, spread: 0, width: 0 };
  const settings = { engine: 'blit', type: 'sawtooth', unison, blit: { integrator: 'table' } } as Settings;
  const envelope = { attack: 0.005, decay: 0.3, sustain: 0.5, release: 0 };
  const synth = new Synth(sampleRate, settings, { maxPolyphony: NOTES.length, envelope });
  synth.schedule.add(Float64Array.from(NOTES.flatMap((note) => [0, NOTE_ON, note, 1])));
  const controls = createControls({ frequency: 1000 });
  const synthControls = { ...controls, cutoff: controls.frequency, hardSyncRatio: controls.hardSyncFrequency };
  const oscillator = buildEngine(sampleRate, settings);
  const outputs = [new Float32Array(CHUNK_FRAMES)];
  for (let i = 0; i < CHUNKS; i++) {
    synth.render(synthControls, outputs);
    oscillator.render(controls, outputs, 0, CHUNK_FRAMES);
  }
}
