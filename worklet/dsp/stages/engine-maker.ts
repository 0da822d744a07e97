import type { Engine } from '../core/engine.ts';
import type { Responses } from '../core/response.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';

export interface EngineMaker {
  /** Unless it `guesses` its controls' future, it is given that. */
  create(sampleRate: number, settings: Settings, lease: Lease, guesses: boolean): Engine;
  /** How much of each frequency the engine keeps. */
  responses(sampleRate: number, settings: Settings): Responses;
}
