// Random numbers that depend only on their seed.
import { imul } from './platform.ts';
import { f64, type i32 } from './types.ts';

/** Marsaglia's 32-bit xorshift. The state must not be 0. */
export function nextRandom(state: i32): i32 {
  const first = state ^ (state << 13);
  const second = first ^ (first >>> 17);
  return second ^ (second << 5);
}

/** Makes unrelated numbers of neighbouring ones, with the constants of Chris Wellons's "lowbias32". */
export function scramble(seed: i32): i32 {
  const first = imul(seed ^ (seed >>> 16), 0x7feb352d);
  const second = imul(first ^ (first >>> 15), -0x7b935975);
  return second ^ (second >>> 16);
}

/** A random integer as a number from -1 to 1. */
export function toBipolar(random: i32): f64 {
  return f64(random) * (1 / 2147483648.0);
}

export class Random {
  private state: i32;

  constructor(seed: i32) {
    this.state = imul(seed + 1, -0x61c8864f);
    if (this.state === 0) this.state = 1;
  }

  /** From 0 up to 1. */
  next(): f64 {
    this.state = nextRandom(this.state);
    return toBipolar(this.state) / 2 + (this.state < 0 ? 1.0 : 0.0);
  }
}
