// The full search's view of one voice: its phase frame by frame, and the frames at which it is restarted by sync,
// silenced by Nyquist or may turn around. All oscillators share one path, as only one draws at a time.

import { CHUNK_FRAMES, NYQUIST, REACH } from '../../../core/limits.ts';
import { TRIANGLE_MARGIN, type Train, type Wave } from '../../../core/waves.ts';
import { MAX_HISTORY } from '../../../simd/layout.ts';
import { f64 } from '../../../simd/memory.ts';
import { get, getInt, isSet } from '../../../simd/portable.ts';
import { isSilent } from '../cycles.ts';
import { Oscillator, ratioOf, stepOf } from '../records.ts';
import { RESTART_COUNT, Restart, restartAt, restartsBy, VOICE_SCALE } from '../restarts.ts';
import { fastestOf, isStill, Track } from '../track-record.ts';

/** Flags for the interval that ends at an index. */
export const RESTART = 1;
export const SILENT = 2;
/** A train may turn around here, and so pass an edge and come back between two frames. */
const TURN = 4;

/** The index of the first frame that is drawn. Those before it, and those after the last, are for fitting curves. */
export const FIRST = REACH;
const LENGTH = MAX_HISTORY + CHUNK_FRAMES;

class PhasePath {
  /** The phase in cycles, unwrapped. Add `shift`, or after a restart its `restartShifts`. */
  readonly phases = new Float64Array(LENGTH);
  shift = 0.5;
  readonly duties = new Float64Array(LENGTH);
  readonly events = new Uint8Array(LENGTH);
  hasEvents = false;
  readonly restartTimes = new Float64Array(LENGTH);
  readonly restartShifts = new Float64Array(LENGTH);
  /** The index after the last frame that is drawn, and the gain to draw at. */
  end = 0;
  gain = 0.5;
  /** Whether the step may be zero somewhere, with no restart to come. */
  mayStand = false;

  /** The frame of the chunk at index 0, and the `phase` param, unwrapped. */
  private origin = 0;
  private readonly offsets = new Float64Array(LENGTH);

  /** Prepares what all voices have in common, to draw from the frame `first` on. */
  load(wave: Wave, oscillator: number, first: number, to: number): void {
    const data = f64;
    const duty = getInt(oscillator + Oscillator.duty);
    const phase = getInt(oscillator + Oscillator.phase);
    const step = stepOf(oscillator);
    this.mayStand =
      !isSet(oscillator + Oscillator.isSynced) && get(step + Track.lowest) * get(step + Track.highest) <= 0;
    const { duties, offsets } = this;
    const origin = first - FIRST;
    const margin = wave.order === 2 ? TRIANGLE_MARGIN : 0;
    this.origin = origin;
    this.end = to - origin - REACH + 1;
    for (let j = 0, at = getInt(duty + Track.at) + origin, scale = get(duty + Track.scale); j < to - origin; j++) {
      const value = scale * data[at + j];
      duties[j] = Math.max(margin, Math.min(1 - margin, value));
    }
    if (isStill(phase)) return;
    // The phase takes the shorter way round, so a frame holds few edges however far the param jumps.
    for (
      let j = 0, before = 0, at = getInt(phase + Track.at) + origin, scale = get(phase + Track.scale);
      j < to - origin;
      j++
    ) {
      const value = scale * data[at + j];
      before = Math.abs(value - before) < 0.5 ? value : value - Math.floor(value - before + 0.5);
      offsets[j] = before;
    }
  }

  /** Lays out the voice last followed. */
  follow(wave: Wave, oscillator: number, index: number): void {
    const data = f64;
    const { phases, offsets, events, origin, end } = this;
    const scale = get(VOICE_SCALE);
    const duty = getInt(oscillator + Oscillator.duty);
    const phase = getInt(oscillator + Oscillator.phase);
    const step = stepOf(oscillator);
    const sums = getInt(step + Track.sums) + origin;
    const length = end + REACH - 1;
    if (isStill(phase)) for (let j = 0; j < length; j++) phases[j] = scale * data[sums + j];
    else for (let j = 0; j < length; j++) phases[j] = scale * data[sums + j] + offsets[j];
    if (this.hasEvents) events.fill(0);
    this.hasEvents = false;
    if (fastestOf(step) * Math.max(1, ratioOf(oscillator, index)) >= NYQUIST) {
      this.hasEvents = true;
      for (let j = FIRST; j < end; j++) if (isSilent(oscillator, index, origin + j - 1)) events[j] = SILENT;
    }
    const reverses = get(step + Track.highest) * get(step + Track.lowest) < 0 || !isStill(phase);
    for (let t = 0; t < wave.trains.length; t++) {
      if (reverses || (!isStill(duty) && wave.trains[t].dutyShare !== 0)) this.findTurns(wave.trains[t]);
    }
    const offset = isStill(phase) ? get(phase + Track.lowest) - Math.floor(get(phase + Track.lowest)) : 0;
    let count = restartsBy(origin + FIRST - 1);
    this.shift = get(restartAt(count) + Restart.shift) + offset;
    while (count < getInt(RESTART_COUNT)) {
      const restart = restartAt(++count);
      const j = getInt(restart + Restart.frame) - origin;
      events[j] |= RESTART;
      this.restartTimes[j] = get(restart + Restart.time);
      this.restartShifts[j] = get(restart + Restart.shift) + offset;
      this.hasEvents = true;
    }
  }

  private findTurns({ dutyShare }: Train): void {
    const { phases, duties, events, end } = this;
    let before = 0;
    let during = 0;
    for (let j = FIRST - 2; j < end; j++) {
      const after = phases[j + 1] - phases[j] + dutyShare * (duties[j + 1] - duties[j]);
      if (before * after < 0) {
        events[j] |= TURN;
        this.hasEvents = true;
      }
      before = during;
      during = after;
    }
  }
}

export const path = new PhasePath();
