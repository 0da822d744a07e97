// How long ago the phase was one trip behind. While the pitch moves that differs from the present period, and a loop
// tuned to it keeps the phase of its pitch. The phase and the speed are recorded at the start of each fade.
import { type f64, i32 } from '../../math/types.ts';

/** A speed that changes by more than this share from one record to the next has jumped, and shows no trend. */
const MOST_TREND = 0.01;

/** The doubles that a history needs. */
export function historySize(longestTripFrames: f64, fadeFrames: f64): i32 {
  return 2 * (i32(longestTripFrames / fadeFrames) + 6);
}

export class PhaseHistory {
  /** The phase travelled in either direction, up to the present. */
  cycles: f64 = 0;
  private newest: i32 = 0;
  /** The last record that is more than a trip behind. */
  private oldest: i32 = 0;

  /** From `start` on, `records` is a circular buffer of pairs: cycles travelled, then cycles for each frame. */
  constructor(
    private readonly records: Float64Array,
    private readonly start: i32,
    private readonly fadeFrames: f64,
  ) {}

  /** Begins as if `speed` had always held. */
  reset(speed: f64, tripCycles: f64): void {
    const count = i32(Math.ceil(tripCycles / speed / this.fadeFrames));
    for (let i = 0; i <= count; i++) this.write(this.start + 2 * i, this.fadeFrames * (i - count - 1) * speed, speed);
    this.cycles = 0;
    this.oldest = this.start;
    this.newest = this.start + 2 * count;
  }

  /** Records the start of a fade. Returns the frames that the last trip will have taken when that fade ends. */
  record(speed: f64, tripCycles: f64): f64 {
    const records = this.records;
    const frames = this.fadeFrames;
    const rise = speed - records[this.newest + 1];
    const trend = Math.abs(rise) < MOST_TREND * speed ? rise : 0;
    const now = this.after(this.newest);
    const predicted = this.after(now);
    this.write(now, this.cycles, speed);
    this.write(predicted, this.cycles + frames * speed + ((frames - 1) * trend) / 2, speed + trend);
    const tripStart = records[predicted] - tripCycles;
    let at = this.oldest;
    while (at !== now && records[this.after(at)] <= tripStart) at = this.after(at);
    this.newest = now;
    this.oldest = at;
    // Between two records the phase is a parabola.
    const next = this.after(at);
    const perCycle = 1 / (records[next] - records[at]);
    const bend = (records[next + 1] - records[at + 1]) * frames * perCycle;
    const share = (tripStart - records[at]) * perCycle;
    const sag = Math.abs(bend) < MOST_TREND && share > 0 ? 0.5 * bend * share * (share - 1) : 0;
    const fades = (predicted - at + (predicted < at ? records.length - this.start : 0)) >> 1;
    return (fades - share + sag) * frames;
  }

  private after(index: i32): i32 {
    return index + 2 < this.records.length ? index + 2 : this.start;
  }

  private write(index: i32, cycles: f64, speed: f64): void {
    this.records[index] = cycles;
    this.records[index + 1] = speed;
  }
}
