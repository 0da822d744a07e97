// The loops alone, for `twins.test.ts` to compile, with what it takes to make their arguments in WebAssembly.
import type { f64, i32 } from '../math/types.ts';
import { Bounds, Bus, Morph, Phases } from './arguments.ts';
import { survey } from './controls.ts';

export * from './controls.ts';
export * from './fir.ts';
export * from './integrators.ts';
export * from './series.ts';
export * from './waveguide.ts';
export * from './waves.ts';

export function createFloats(length: i32): Float32Array {
  return new Float32Array(length);
}

export function createDoubles(length: i32): Float64Array {
  return new Float64Array(length);
}

export function createBus(left: Float32Array, right: Float32Array): Bus {
  return new Bus(left, right);
}

export function createPhases(sums: Float64Array, offsets: Float64Array, shift: f64, scale: f64, depth: f64): Phases {
  const phases = new Phases(sums, offsets);
  phases.shift = shift;
  phases.scale = scale;
  phases.offsetScale = depth;
  return phases;
}

export function createMorph(points: Float32Array, size: i32, lastCycle: i32, positions: Float64Array): Morph {
  const morph = new Morph(points, positions);
  morph.size = size;
  morph.lastCycle = lastCycle;
  morph.scale = lastCycle;
  return morph;
}

export function surveyInto(out: Float64Array, values: Float64Array, from: i32, to: i32): void {
  const bounds = new Bounds();
  survey(bounds, values, from, to);
  out[0] = bounds.lowest;
  out[1] = bounds.highest;
  out[2] = bounds.steepest;
}
