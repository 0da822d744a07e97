// Loops that only the synth's voices need.
import { FRAME_NUMBERS } from '../layout';
import { addFloats, constant, loadDoubles, loadFloats, mulAdd, narrow, splatArgument, storeDoubles } from './vectors';

export function ramp(out: i32, count: i32): void {
  const first = splatArgument(0);
  const slope = splatArgument(1);
  const bend = splatArgument(2);
  for (let at = out << 3, end = (out + count) << 3, frame = FRAME_NUMBERS << 3; at < end; at += 32, frame += 32) {
    v128.store(at, mulAdd(mulAdd(bend, v128.load(frame), slope), v128.load(frame), first));
    v128.store(at, mulAdd(mulAdd(bend, v128.load(frame, 16), slope), v128.load(frame, 16), first), 16);
  }
}

export function sum(out: i32, left: i32, right: i32, count: i32): void {
  const leftScale = splatArgument(0);
  const rightScale = splatArgument(1);
  for (let i = 0; i < count; i += 2)
    storeDoubles(out + i, mulAdd(leftScale, loadDoubles(left + i), f64x2.mul(rightScale, loadDoubles(right + i))));
}

export function addProduct(wave: i32, input: i32, gains: i32, frames: i32): void {
  const first = splatArgument(0);
  const slope = splatArgument(1);
  for (let i = 0, counts = f64x2(0, 1); i < frames; i += 4) {
    const early = f64x2.mul(mulAdd(slope, counts, first), loadDoubles(gains + i));
    const late = f64x2.mul(mulAdd(slope, f64x2.add(counts, constant(2)), first), loadDoubles(gains + i + 2));
    addFloats(wave + i, f32x4.mul(narrow(early, late), loadFloats(input + i)), frames - i);
    counts = f64x2.add(counts, constant(4));
  }
}
