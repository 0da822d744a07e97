// The triangle, frame by frame: the difference of two parabolas, over d (1 - d) (Stilson and Smith, section 4).
//
// A corner normally gets the jumps in its first three derivatives. Where the wave is close to a saw, or a param
// jumps, those derivatives are huge and say little about the next frame. There the interval is drawn as straight lines
// through its ends and corners instead. That filters a bounded signal exactly, so it cannot burst.
import { clamp } from '../../../math/functions.ts';
import { scratchDoubles } from '../../../math/scratch.ts';
import type { f64, i32 } from '../../../math/types.ts';
import type { Chunk } from '../chunk.ts';
import { Curve } from '../curve.ts';
import type { EdgeBuffer } from '../edge-buffer.ts';
import { type PhasePath, RESTART, SILENT } from './phase-path.ts';

/** A side steeper than this lasts under half a frame. */
const STEEP = 4;
/** The shortest line, in frames. */
const INSTANT = 1e-7;
/** A value and three derivatives. */
const ORDERS = 4;

const phaseCurve = new Curve();
const dutyCurve = new Curve();
/** The positions of the two trains, which pass whole numbers at the bottom and the top corners. */
const bottom = new Curve();
const top = new Curve();
/** The wave's derivatives on the two sides of a corner or a restart. */
const before = scratchDoubles(ORDERS);
const after = scratchDoubles(ORDERS);

/** It is scratch space. */
export class TriangleSearch {
  /** The positions of the last bottom corner and the last top corner. */
  private bottomFloor: f64 = 0;
  private topFloor: f64 = 0;
  /** The interval in hand: the index at its end, whether it sounds, and whether it is drawn as straight lines. */
  private index: i32 = 0;
  private isAudible: boolean = true;
  private isStraight: boolean = false;
  /** Where the last straight line ended, its slope, and whether a kink has yet to end that slope. */
  private lineTime: f64 = 0;
  private lineValue: f64 = 0;
  private lineSlope: f64 = 0;
  private isLineOpen: boolean = false;

  constructor(
    private readonly path: PhasePath,
    private readonly buffer: EdgeBuffer,
  ) {}

  draw(chunk: Chunk): void {
    const path = this.path;
    const samples = this.buffer.plain;
    const start = path.first - 1;
    this.bottomFloor = Math.floor(path.phases[start] + path.duties[start] / 2 + path.shift) - path.shift;
    this.topFloor = Math.floor(path.phases[start] - path.duties[start] / 2 + path.shift) - path.shift;
    this.lineSlope = 0;
    this.isLineOpen = false;
    for (let j = path.first, value = this.valueAt(start); j < path.end; j++) {
      const sinceBottom = path.phases[j] + path.duties[j] / 2 - this.bottomFloor;
      const sinceTop = path.phases[j] - path.duties[j] / 2 - this.topFloor;
      const isInside = sinceBottom >= 0 && sinceBottom < 1 && sinceTop >= 0 && sinceTop < 1;
      const isPlain = isInside && path.events[j] === 0 && !this.isLineOpen;
      if (!isPlain) this.drawInterval(chunk, j, value);
      const next = this.valueAt(j);
      if (isPlain) this.lineSlope = next - value;
      if (isPlain || this.isAudible) samples[j] += path.gain * next;
      value = next;
    }
  }

  private valueAt(j: i32): f64 {
    const duty = this.path.duties[j];
    const a = this.path.phases[j] + duty / 2 - this.bottomFloor;
    const b = this.path.phases[j] - duty / 2 - this.topFloor;
    return (a * (1 - a) - b * (1 - b)) / (duty * (1 - duty));
  }

  private drawInterval(chunk: Chunk, j: i32, startValue: f64): void {
    const path = this.path;
    const wasOpen = this.isLineOpen;
    this.fitInterval(j);
    this.lineTime = 0;
    this.lineValue = startValue;
    this.isLineOpen = false;
    if (wasOpen && !this.isStraight) {
      this.measure(0, after);
      this.addEdge(chunk, 2, 0, (this.isAudible ? after[1] : 0) - this.lineSlope);
    }

    const restarts = (path.events[j] & RESTART) !== 0;
    const time = restarts ? path.restartTimes[j] : 1;
    const isEventful = this.drawCorners(chunk, 0, time) || restarts;
    if (restarts) {
      const shift = path.restartShifts[j];
      this.measure(time, before);
      this.bottomFloor = Math.floor(bottom.value + shift) - shift;
      this.topFloor = Math.floor(top.value + shift) - shift;
      this.measure(time, after);
      if (this.isStraight) {
        this.drawLine(chunk, time, before[0]);
        this.lineValue = after[0];
      }
      this.drawJumps(chunk, time, 0, this.isStraight ? 1 : ORDERS);
      this.drawCorners(chunk, time, 1);
    }

    this.measure(1, after);
    if (!this.isStraight) this.lineSlope = this.isAudible ? after[1] : 0;
    else if (isEventful || wasOpen) {
      this.drawLine(chunk, 1, after[0]);
      // The line stays open until the wave is off its steep side.
      this.isLineOpen = isEventful || Math.abs(this.lineSlope) > 1;
    } else this.lineSlope = after[0] - this.lineValue;
  }

  private fitInterval(j: i32): void {
    const phases = this.path.phases;
    const duties = this.path.duties;
    const startSide = Math.min(duties[j - 1], 1 - duties[j - 1]);
    const endSide = Math.min(duties[j], 1 - duties[j]);
    const side = Math.min(startSide, endSide);
    phaseCurve.fit(phases, j);
    dutyCurve.fit(duties, j);
    if (dutyCurve.roughness > 4 * side) dutyCurve.straighten(duties, j);
    bottom.combine(phaseCurve, dutyCurve, 0.5);
    top.combine(phaseCurve, dutyCurve, -0.5);
    const speed = Math.abs(phases[j] - phases[j - 1]) + Math.abs(duties[j] - duties[j - 1]) + phaseCurve.roughness;
    const jumps = (!phaseCurve.isSmooth && phaseCurve.roughness > side / 64) || startSide + endSide > 3 * side;
    this.index = j;
    this.isAudible = (this.path.events[j] & SILENT) === 0;
    this.isStraight = this.isAudible && (jumps || 2 * speed > STEEP * side);
  }

  /** Draws the corners between two times in order, and tells whether there were any. */
  private drawCorners(chunk: Chunk, from: f64, to: f64): boolean {
    const bottoms = bottom.findCrossings(this.bottomFloor, from, to);
    const tops = top.findCrossings(this.topFloor, from, to);
    for (let b = 0, t = 0; b < bottoms || t < tops; ) {
      const isBottom = t === tops || (b < bottoms && bottom.crossingTimes[b] <= top.crossingTimes[t]);
      const time = isBottom ? bottom.crossingTimes[b] : top.crossingTimes[t];
      this.measure(time, before);
      if (isBottom) this.bottomFloor += bottom.crossingSigns[b++];
      else this.topFloor += top.crossingSigns[t++];
      if (this.isStraight) this.drawLine(chunk, time, isBottom ? -1 : 1);
      else {
        this.measure(time, after);
        this.drawJumps(chunk, time, 1, ORDERS);
      }
    }
    return bottoms + tops > 0;
  }

  /** Writes the value and three derivatives at a time, on the side of any corner that the floors select. */
  private measure(time: f64, out: Float64Array): void {
    const a = bottom.evaluate(time) - this.bottomFloor;
    const b = top.evaluate(time) - this.topFloor;
    const duty = bottom.value - top.value;
    const dutySlope = bottom.slope - top.slope;
    const dutyBend = bottom.bend - top.bend;
    // value * scale = a (1 - a) - b (1 - b), differentiated three times.
    const scale = duty * (1 - duty);
    const scaleSlope = (1 - 2 * duty) * dutySlope;
    const scaleBend = (1 - 2 * duty) * dutyBend - 2 * dutySlope * dutySlope;
    const scaleJerk = (1 - 2 * duty) * (bottom.jerk - top.jerk) - 6 * dutySlope * dutyBend;
    const rise = (1 - 2 * a) * bottom.slope - (1 - 2 * b) * top.slope;
    const bend = (1 - 2 * a) * bottom.bend - (1 - 2 * b) * top.bend - 2 * dutySlope * (bottom.slope + top.slope);
    const jerk =
      (1 - 2 * a) * bottom.jerk - (1 - 2 * b) * top.jerk - 6 * (bottom.slope * bottom.bend - top.slope * top.bend);
    out[0] = clamp((a * (1 - a) - b * (1 - b)) / scale, -1, 1);
    out[1] = (rise - out[0] * scaleSlope) / scale;
    out[2] = (bend - 2 * out[1] * scaleSlope - out[0] * scaleBend) / scale;
    out[3] = (jerk - 3 * out[2] * scaleSlope - 3 * out[1] * scaleBend - out[0] * scaleJerk) / scale;
  }

  /** Band-limits the change from `before` to `after`, in the derivatives `from` up to `to`. */
  private drawJumps(chunk: Chunk, time: f64, from: i32, to: i32): void {
    for (let i = from; this.isAudible && i < to; i++) this.addEdge(chunk, i + 1, time, after[i] - before[i]);
  }

  /** Draws a straight line to a point, by the kink at its start. */
  private drawLine(chunk: Chunk, time: f64, value: f64): void {
    const duration = time - this.lineTime;
    const rise = value - this.lineValue;
    if (duration < INSTANT) this.addEdge(chunk, 1, this.lineTime, rise);
    else {
      this.addEdge(chunk, 2, this.lineTime, rise / duration - this.lineSlope);
      this.lineSlope = rise / duration;
    }
    this.lineTime = time;
    this.lineValue = value;
  }

  private addEdge(chunk: Chunk, order: i32, time: f64, size: f64): void {
    this.buffer.add(chunk, order, this.index, time, this.path.gain * size);
  }
}
