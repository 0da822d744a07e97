// One voice's phase over a chunk: the travel that all voices share, times its ratio, plus a shift that changes at each
// sync restart. A master restarts a voice at 0, and a sync input at its start phase.
import { ORIGIN } from '../../controls/signal.ts';
import { MAX_SPAN } from '../../limits.ts';
import { fraction } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, i32 } from '../../math/types.ts';
import type { UnisonSlot } from '../unison.ts';
import type { Chunk } from './chunk.ts';
import { Crossing } from './crossing.ts';
import { Curve } from './curve.ts';

const masterCrossing = new Crossing();
const crossing = new Crossing();
const inputCurve = new Curve();

/** It is scratch space. */
export class VoicePhase {
  /** What the sums of the drive's step are multiplied by. */
  scale: f64 = 0;
  restartCount: i32 = 0;
  /** The shift after so many restarts. */
  readonly shifts: Float64Array = scratchDoubles(MAX_SPAN);
  /** For each restart: the first frame after it, and its time, which is 0 at the frame before and 1 at that one. */
  private readonly frames: Float64Array = scratchDoubles(MAX_SPAN);
  readonly times: Float64Array = scratchDoubles(MAX_SPAN);
  /** The phase there, without the shift, and its first two derivatives. */
  readonly phases: Float64Array = scratchDoubles(MAX_SPAN);
  readonly slopes: Float64Array = scratchDoubles(MAX_SPAN);
  readonly bends: Float64Array = scratchDoubles(MAX_SPAN);

  /** Past the last restart, a frame that never comes. */
  frameOf(restart: i32): i32 {
    return restart < this.restartCount ? i32(this.frames[restart]) : MAX_SPAN;
  }

  /** How many restarts have happened by a frame. */
  restartsBy(frame: i32): i32 {
    let count = 0;
    while (this.frameOf(count) <= frame) count++;
    return count;
  }

  /** Lists a voice's restarts, and moves its phases on by the chunk. */
  follow(chunk: Chunk, slot: UnisonSlot): void {
    const sums = chunk.drive.step.sums;
    const nextAnchor = chunk.anchor + chunk.span.to - chunk.span.from;
    this.scale = chunk.drive.step.scale * slot.ratio;
    this.restartCount = 0;
    this.shifts[0] = slot.phaseCycles - this.scale * sums[ORIGIN + chunk.anchor];
    const masterCycles = chunk.isSynced ? this.findRestarts(chunk, slot, nextAnchor) : slot.masterCycles;
    if (chunk.span.isRepeated) return;
    slot.masterCycles = masterCycles;
    slot.phaseCycles = fraction(this.shifts[this.restartsBy(nextAnchor)] + this.scale * sums[ORIGIN + nextAnchor]);
  }

  /** Returns the master's phase at the next anchor. */
  private findRestarts(chunk: Chunk, slot: UnisonSlot, nextAnchor: i32): f64 {
    const drive = chunk.drive;
    const input = drive.syncInput;
    const last = chunk.lastEdgeFrame;
    masterCrossing.follow(drive.master, slot.ratio, drive.duty, 0);
    crossing.follow(drive.step, slot.ratio, drive.duty, 0);
    // The master's cycle ends when its position reaches this.
    let level = 1 - this.masterCyclesOf(chunk, slot) + masterCrossing.positionAt(chunk.anchor);
    let nextLevel = level;
    for (let frame = chunk.anchor; frame < last; ) {
      let cycleEnd = last + 1;
      if (masterCrossing.positionAt(last) >= level) {
        masterCrossing.aim(frame, last);
        cycleEnd = masterCrossing.find(level, true);
      }
      frame = drive.hasSyncInput ? frame + 1 : cycleEnd;
      while (frame < cycleEnd && !(input.at(frame - 1) <= 0 && input.at(frame) > 0)) frame++;
      if (frame > last) break;
      if (frame === cycleEnd) {
        level += 1;
        if (frame <= nextAnchor) nextLevel = level;
        this.addRestart(frame, masterCrossing.time, 0);
      } else {
        inputCurve.fit(input.values, ORIGIN + frame, true);
        this.addRestart(frame, inputCurve.solve(0, true, 0, 1), slot.startCycles);
      }
    }
    return 1 - nextLevel + masterCrossing.positionAt(nextAnchor);
  }

  /** Starts a note's master at the wave's phase, so that turning sync on does not click. */
  private masterCyclesOf(chunk: Chunk, slot: UnisonSlot): f64 {
    const master = chunk.drive.master;
    if (!chunk.drive.masterIsNote || master.at(chunk.anchor) !== 0) return slot.masterCycles;
    let onset = chunk.anchor;
    while (onset < chunk.lastEdgeFrame && master.at(onset) === 0) onset++;
    return fraction(this.shifts[0] + crossing.positionAt(onset));
  }

  private addRestart(frame: i32, time: f64, startCycles: f64): void {
    const index = this.restartCount++;
    crossing.evaluate(frame, time);
    this.shifts[index + 1] = startCycles - crossing.value;
    this.frames[index] = frame;
    // At 0 it would belong to the frame before.
    this.times[index] = Math.max(1e-9, time);
    this.phases[index] = crossing.value;
    this.slopes[index] = crossing.speed;
    this.bends[index] = crossing.bend;
  }
}
