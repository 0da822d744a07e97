// `near-readers.ts`, with a reader in each lane. The feedback's sign is applied after the allpasses, with their shares.

import { doubleAddress, doubles, mulAdd } from '../../loops/vectors.simd.ts';
import type { DelayLine } from './delay-line.ts';
import type { Loss } from './loss.ts';
import type { Reader } from './reader.ts';

export function fadeNearReaders(
  line: DelayLine,
  next: Reader,
  loss: Loss,
  share: f64,
  rise: f64,
  differencing: f64,
  samples: Float64Array,
  from: i32,
  to: i32,
): void {
  const ring = line.samples;
  const mask = line.mask;
  const sign = line.sign;
  const reader = line.reader;
  const whole = reader.wholeFrames;
  const pole = loss.pole;
  const a1 = f64x2(reader.a1, next.a1);
  const a2 = f64x2(reader.a2, next.a2);
  const gains = doubles(sign * loss.gain);
  const rises = f64x2.mul(gains, f64x2(-rise, rise));
  let shares = f64x2.mul(gains, f64x2(1 - share, share));
  let y1 = f64x2(sign * reader.y1, sign * next.y1);
  let y2 = f64x2(sign * reader.y2, sign * next.y2);
  let x1 = doubles(line.read(whole + 1));
  let x2 = doubles(line.read(whole + 2));
  let before = line.read(1);
  let at = line.position;
  for (let i = from; i < to; i++, at = (at + 1) & mask) {
    const x0 = v128.load64_splat(doubleAddress(ring, (at - whole) & mask));
    const y0 = f64x2.sub(mulAdd(a2, f64x2.sub(x0, y2), mulAdd(a1, x1, x2)), f64x2.mul(a1, y1));
    shares = f64x2.add(shares, rises);
    const parts = f64x2.mul(shares, y0);
    const sample = f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1) + pole * before;
    ring[at] = sample;
    samples[i] = sample - differencing * before;
    before = sample;
    x2 = x1;
    x1 = x0;
    y2 = y1;
    y1 = y0;
  }
  line.position = at;
  reader.y1 = sign * f64x2.extract_lane(y1, 0);
  reader.y2 = sign * f64x2.extract_lane(y2, 0);
  next.y1 = sign * f64x2.extract_lane(y1, 1);
  next.y2 = sign * f64x2.extract_lane(y2, 1);
}
