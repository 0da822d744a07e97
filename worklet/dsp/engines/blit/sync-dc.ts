// Removes the DC that hard sync leaves by cutting a cycle short.
//
// While the params hold still the DC has a closed form, so the wave is only shifted. While they move it has none, and
// any formula of the moving params would alias, so the output's own slow mean is taken instead.
import type { Signal } from '../../controls/signal.ts';
import { NYQUIST } from '../../limits.ts';
import { clamp, fraction, TURN } from '../../math/functions.ts';
import { f32, type f64, type i32, max, min } from '../../math/types.ts';
import { TRIANGLE_MARGIN } from '../waves.ts';
import type { Chunk } from './chunk.ts';
import { meanOfCycle } from './cycle-restarts.ts';
import { meanOfTrains } from './steady-wave.ts';

const CORNER_HZ = 8;
/** The slow mean must not follow the wave, so its corner is at most this share of the master's rate. */
const MASTER_SHARE = 1.0 / 24;
/** Longer than a block, so that a k-rate sweep counts as moving. */
const STILL_FRAMES = 512;

export class SyncDc {
  /** What is taken off, and its closed form for the params as they stand. */
  dc: f64 = 0;
  private exactDc: f64 = 0;
  private stillFrames: i32 = 0;
  /** The corner that the sync input allows, in radians for each frame, from its last two crossings. */
  private inputRate: f64 = 0;
  private framesSinceCrossing: f64 = 0;

  /** Starts as if the params of this frame had always held. */
  settle(chunk: Chunk, side: i32, frame: i32): void {
    this.exactDc = exactDcOf(chunk, side, frame);
    this.dc = this.exactDc;
    this.stillFrames = STILL_FRAMES;
    this.inputRate = 0;
    this.framesSinceCrossing = 1e300;
  }

  copy(other: SyncDc): void {
    this.dc = other.dc;
    this.exactDc = other.exactDc;
    this.stillFrames = other.stillFrames;
    this.inputRate = other.inputRate;
    this.framesSinceCrossing = other.framesSinceCrossing;
  }

  remove(chunk: Chunk, side: i32, from: i32, to: i32): void {
    const drive = chunk.drive;
    const shaping = chunk.shapingSignals;
    let moves = to;
    for (let i = 0; i < shaping.length; i++) moves = firstMove(shaping[i], from, moves);
    let moved = moves;
    for (let i = 0; i < shaping.length; i++) moved = lastMove(shaping[i], moved, to);
    const rests = from + STILL_FRAMES - this.stillFrames - 1;
    if (this.stillFrames < STILL_FRAMES && rests < moves) this.exactDc = exactDcOf(chunk, side, rests);
    this.stillFrames = moves < to ? to - 1 - moved : min(STILL_FRAMES, this.stillFrames + to - from);

    const wave = chunk.out.side(side);
    const mostRate = (TURN * CORNER_HZ) / chunk.sampleRate;
    const master = drive.master;
    const hasInput = drive.hasSyncInput;
    if (!hasInput && moves === from && master.isStill && master.scale > 0) {
      const rate = Math.min(mostRate, Math.max(this.inputRate, TURN * MASTER_SHARE * master.scale));
      this.removeMean(wave, from - chunk.span.first, to - chunk.span.first, rate);
      return;
    }
    let dc = this.dc;
    for (let frame = from, at = from - chunk.span.first; frame < to; frame++, at++) {
      if (hasInput) this.timeInput(drive.syncInput, frame);
      const sample: f64 = wave[at];
      let rate = TURN * MASTER_SHARE * master.at(frame);
      let target = sample;
      if (!hasInput && (rate === 0 || (frame < moves && frame >= rests))) {
        target = rate === 0 ? 0 : this.exactDc;
        rate = mostRate;
      }
      if (rate < this.inputRate) rate = this.inputRate;
      if (rate > mostRate) rate = mostRate;
      dc = (1 - rate) * dc + rate * target;
      wave[at] = f32(sample - dc);
    }
    this.dc = Math.abs(dc) < 1e-12 ? 0 : dc;
  }

  /** The loop above for a swept wave under a still master, two frames at a time. */
  private removeMean(wave: Float32Array, from: i32, to: i32, rate: f64): void {
    const keep = 1 - rate;
    const keepTwice = keep * keep;
    let dc = this.dc;
    for (let i = from; i < to; i += 2) {
      const first: f64 = wave[i];
      const between = keep * dc + rate * first;
      wave[i] = f32(first - between);
      if (i + 1 === to) dc = between;
      else {
        const second: f64 = wave[i + 1];
        dc = keepTwice * dc + rate * (keep * first + second);
        wave[i + 1] = f32(second - dc);
      }
    }
    this.dc = dc;
  }

  private timeInput(input: Signal, frame: i32): void {
    this.framesSinceCrossing += 1;
    if (input.at(frame - 1) > 0 || input.at(frame) <= 0) return;
    this.inputRate = (TURN * MASTER_SHARE) / this.framesSinceCrossing;
    this.framesSinceCrossing = 0;
  }
}

function exactDcOf(chunk: Chunk, side: i32, frame: i32): f64 {
  const drive = chunk.drive;
  const wave = chunk.timbre.wave;
  const speed = drive.step.at(frame);
  if (drive.master.at(frame) === 0 || Math.abs(speed) >= NYQUIST || chunk.keepsDc) return 0;
  const duty = clamp(drive.duty.at(frame), TRIANGLE_MARGIN, 1 - TRIANGLE_MARGIN);
  const phase = fraction(drive.phase.at(frame));
  const spanCycles = speed / drive.master.at(frame);
  let gain = 0.0;
  for (let i = 0; i < chunk.timbre.count; i++) gain += chunk.gain * chunk.slots[i].gainOf(side);
  return (
    gain *
    (wave.hasEdges
      ? meanOfTrains(wave, duty, phase, spanCycles)
      : meanOfCycle(chunk.timbre, drive.position.at(frame), phase, spanCycles))
  );
}

/** The first frame from `from` on that differs from the one before it, or `to`. */
function firstMove(signal: Signal, from: i32, to: i32): i32 {
  let frame = signal.isStill ? to : from;
  while (frame < to && signal.at(frame) === signal.at(frame - 1)) frame++;
  return frame;
}

/** The last such frame before `to`, or `from`. */
function lastMove(signal: Signal, from: i32, to: i32): i32 {
  let frame = signal.isStill ? from : max(from, to - 1);
  while (frame > from && signal.at(frame) === signal.at(frame - 1)) frame--;
  return frame;
}
