// Wraps an engine in the stages that its settings ask for.

import type { Engine } from '../core/engine.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';
import { MOST_FACTOR } from './decimator.ts';
import type { EngineMaker } from './engine-maker.ts';
import { LoudnessStage } from './loudness.ts';
import type { Modulator } from './modulator.ts';
import { OversampleStage } from './oversample.ts';

/** With a `modulator`, the engine runs at four times the rate. */
export function withStages(
  maker: EngineMaker,
  sampleRate: number,
  settings: Settings,
  lease: Lease,
  modulator?: Modulator,
): Engine {
  const factor = modulator ? MOST_FACTOR : Number.parseInt(settings.oversample, 10) || 1;
  const bare = maker.create(factor * sampleRate, settings, lease, factor === 1);
  const engine = factor > 1 ? new OversampleStage(bare, sampleRate, factor, settings, modulator) : bare;
  if (settings.amplitude !== 'power') return engine;
  return new LoudnessStage(engine, sampleRate, settings, maker.responses(sampleRate, settings), lease);
}
