import type { PartSettings } from './synth.ts';

/** A saw on the default engine, which reads no other settings. The audio thread has no checks to make these with. */
export const PLAIN_PART = {
  build: 'plain',
  engine: 'blit',
  type: 'sawtooth',
  amplitude: 'native',
  oversample: 'none',
  unison: { count: 1, spread: 0, width: 0 },
  blit: { integrator: 'table' },
  level: 1,
  phase: 0,
  semitones: 0,
  detune: 0,
  duty: 0.5,
  leak: 0,
  hardSyncRatio: 0,
} as PartSettings;
