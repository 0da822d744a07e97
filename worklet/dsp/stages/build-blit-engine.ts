// Apart from the other engines, so that `blitloop/oscillator` can leave them out.

import type { Engine } from '../core/engine.ts';
import { BlitEngine } from '../engines/blit/blit-engine.ts';
import { responsesOf } from '../engines/blit/table-cache.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';
import type { EngineMaker } from './engine-maker.ts';
import { withStages } from './with-stages.ts';

export const BLIT: EngineMaker = {
  create: (sampleRate, settings, lease, guesses) => new BlitEngine(sampleRate, settings, lease, guesses),
  responses: (sampleRate, { blit }) => responsesOf(sampleRate, blit),
};

export const buildBlitEngine = (sampleRate: number, settings: Settings, lease: Lease): Engine =>
  withStages(BLIT, sampleRate, settings, lease);
