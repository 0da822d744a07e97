// Scratch space: arrays that a file keeps to itself, and whose contents mean nothing once a call into the core returns.
// Only one node renders at a time, so all share them.
import { uninitializedDoubles, uninitializedFloats } from './platform.ts';
import { f32, type i32 } from './types.ts';

/** A vector loop may read and write a few values too many. */
const SLACK = 32;

const allFloats: Float32Array[] = [];
const allDoubles: Float64Array[] = [];

export function scratchFloats(length: i32): Float32Array {
  const array = uninitializedFloats(length + SLACK);
  allFloats.push(array);
  return array;
}

export function scratchDoubles(length: i32): Float64Array {
  const array = uninitializedDoubles(length + SLACK);
  allDoubles.push(array);
  return array;
}

/** The tests fill all of it with NaN between blocks, which must change nothing. */
export function fillScratch(value: number): void {
  for (let i = 0; i < allFloats.length; i++) allFloats[i].fill(f32(value));
  for (let i = 0; i < allDoubles.length; i++) allDoubles[i].fill(value);
}
