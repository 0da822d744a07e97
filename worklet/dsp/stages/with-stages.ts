// Wraps an engine in the stages that its settings ask for.

import type { Engine } from '../core/engine.ts';
import type { Responses } from '../core/response.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';
import { LoudnessStage } from './loudness.ts';
import { OversampleStage } from './oversample.ts';

export interface EngineMaker {
  create(sampleRate: number, settings: Settings, lease: Lease): Engine;
  /** How much of each frequency the engine keeps. */
  responses(sampleRate: number, settings: Settings): Responses;
}

export function withStages(maker: EngineMaker, sampleRate: number, settings: Settings, lease: Lease): Engine {
  const factor = Number.parseInt(settings.oversample, 10) || 1;
  const bare = maker.create(factor * sampleRate, settings, lease);
  const engine = factor > 1 ? new OversampleStage(bare, sampleRate, factor, settings) : bare;
  if (settings.amplitude !== 'power') return engine;
  return new LoudnessStage(engine, sampleRate, settings, maker.responses(sampleRate, settings), lease);
}
