// The modulated path's view of one voice over one chunk: its phase as a smooth track, and the frames at which it is
// restarted by sync or silenced by Nyquist. All engines share one Path, as only one draws at a time.
import type { Train } from '../../core/waves.ts';
import { Curve } from './curve.ts';
import { FIRST, HISTORY, type Lanes, TRACK_LENGTH } from './lanes.ts';
import type { Brush, Voice } from './voice.ts';

/** Flags for the interval that ends at an index. */
export const RESTART = 1;
export const SILENT = 2;
/** A train may turn around here, and so pass an edge and come back between two frames. */
const TURN = 4;

class Path {
  /** The phase in cycles, unwrapped. Add `shift`, or after a restart its `restartShifts`. */
  phases = new Float64Array(0);
  shift = 0;
  duties = new Float64Array(0);
  readonly events = new Uint8Array(TRACK_LENGTH);
  readonly restartTimes = new Float64Array(TRACK_LENGTH);
  readonly restartShifts = new Float64Array(TRACK_LENGTH);

  /** The sum of the steps, zero at the last frame drawn; the master's likewise; and the `phase` param, unwrapped. */
  private readonly travel = new Float64Array(TRACK_LENGTH);
  private readonly masterTravel = new Float64Array(TRACK_LENGTH);
  private readonly offsets = new Float64Array(TRACK_LENGTH);
  private readonly scaled = new Float64Array(TRACK_LENGTH);
  /** The `phase` param, when it is constant and so can go into the shifts. */
  private offset = 0;
  private fastestStep = 0;
  private reverses = false;
  hasEvents = false;
  /** Whether the step may be zero somewhere, and no restart is to come. */
  mayStand = false;
  private readonly curve = new Curve();

  /** Prepares what all voices have in common. */
  load(lanes: Lanes, frames: number): void {
    const length = HISTORY + frames;
    this.duties = lanes.duty.values;
    if (lanes.synced) this.accumulate(lanes.masterStep.values, this.masterTravel, length);
    this.accumulate(lanes.step.values, this.travel, length);
    this.mayStand &&= !lanes.synced;
    this.offset = lanes.phase.moving ? 0 : lanes.phase.value - Math.floor(lanes.phase.value);
    if (!lanes.phase.moving) return;
    // The phase takes the shorter way round, so a frame holds few edges however far the param jumps.
    const { offsets } = this;
    const { values } = lanes.phase;
    offsets[FIRST - 1] = values[FIRST - 1] - Math.floor(values[FIRST - 1]);
    for (let j = FIRST; j < length; j++) offsets[j] = values[j] - Math.round(values[j] - offsets[j - 1]);
    for (let j = FIRST - 2; j >= 0; j--) offsets[j] = values[j] - Math.round(values[j] - offsets[j + 1]);
  }

  private accumulate(steps: Float64Array, sums: Float64Array, length: number): void {
    let sum = 0;
    let highest = steps[0];
    let lowest = highest;
    for (let j = 0; j < FIRST - 1; j++) sum -= steps[j];
    for (let j = 0; j < length; j++) {
      const step = steps[j];
      sums[j] = sum;
      sum += step;
      if (step > highest) highest = step;
      if (step < lowest) lowest = step;
    }
    this.fastestStep = Math.max(highest, -lowest);
    this.mayStand = highest >= 0 && lowest <= 0;
    this.reverses = highest > 0 && lowest < 0;
  }

  /** Lays out one voice, and moves its phases to the end of the chunk. */
  follow({ voice, wave }: Brush, lanes: Lanes, frames: number): void {
    const { scaled, travel, offsets, events } = this;
    const { ratio } = voice;
    const length = HISTORY + frames;
    this.phases = lanes.phase.moving || ratio !== 1 ? scaled : travel;
    if (lanes.phase.moving) for (let j = 0; j < length; j++) scaled[j] = ratio * travel[j] + offsets[j];
    else if (ratio !== 1) for (let j = 0; j < length; j++) scaled[j] = ratio * travel[j];
    if (this.hasEvents) events.fill(0);
    this.hasEvents = false;
    const steps = lanes.step.values;
    const fastestRatio = Math.max(1, ratio);
    if (this.fastestStep * fastestRatio >= 0.5) {
      this.hasEvents = true;
      for (let j = FIRST; j < FIRST + frames; j++) if (Math.abs(steps[j - 1]) * fastestRatio >= 0.5) events[j] = SILENT;
    }
    for (let t = 0; t < wave.trains.length; t++) {
      const train = wave.trains[t];
      if (this.reverses || lanes.phase.moving || (lanes.duty.moving && train.dutyShare !== 0))
        this.findTurns(train, frames);
    }
    this.shift = voice.phaseCycles + this.offset;
    if (lanes.synced) this.findRestarts(voice, lanes, frames);
    voice.phaseCycles += ratio * travel[FIRST + frames - 1];
    voice.phaseCycles -= Math.floor(voice.phaseCycles);
  }

  private findTurns({ dutyShare }: Train, frames: number): void {
    const { phases, duties, events } = this;
    let before = 0;
    let during = 0;
    for (let j = FIRST - 2; j < FIRST + frames; j++) {
      const after = phases[j + 1] - phases[j] + dutyShare * (duties[j + 1] - duties[j]);
      if (before * after < 0) {
        events[j] |= TURN;
        this.hasEvents = true;
      }
      before = during;
      during = after;
    }
  }

  /** Each unison voice has its own master, detuned as it is. A sync input restarts them all at their start phases. */
  private findRestarts(voice: Voice, lanes: Lanes, frames: number): void {
    const { curve, masterTravel } = this;
    const input = lanes.syncInput.values;
    let masterCycles = voice.masterCycles;
    curve.from = 0;
    curve.to = 1;
    for (let j = FIRST; j < FIRST + frames; j++) {
      const wraps = masterCycles + voice.ratio * masterTravel[j] >= 1;
      if (wraps) {
        curve.fit(masterTravel, j);
        curve.level = (1 - masterCycles) / voice.ratio;
        masterCycles -= 1;
      } else if (input[j - 1] <= 0 && input[j] > 0) {
        curve.fit(input, j, true);
        curve.level = 0;
      } else continue;
      curve.solve(true);
      curve.fit(this.travel, j);
      curve.evaluate();
      voice.phaseCycles = (wraps ? 0 : voice.startCycles) - voice.ratio * curve.value;
      this.events[j] |= RESTART;
      this.restartTimes[j] = curve.time;
      this.restartShifts[j] = voice.phaseCycles + this.offset;
      this.hasEvents = true;
    }
    voice.masterCycles = masterCycles + voice.ratio * masterTravel[FIRST + frames - 1];
  }
}

export const path = new Path();
