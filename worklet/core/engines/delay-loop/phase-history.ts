// How long ago the phase was one trip behind. While the pitch moves that differs from the present period, and a loop
// tuned to it keeps the phase of its pitch. The phase and the speed are recorded at the start of each fade.
import { uninitializedDoubles } from '../../math/platform.ts';
import { type f64, i32 } from '../../math/types.ts';

/** A speed that changes by more than this share from one record to the next has jumped, and shows no trend. */
const MOST_TREND = 0.01;

export class PhaseHistory {
  /** The phase travelled in either direction, up to the present. */
  cycles: f64 = 0;
  /** A circular buffer of pairs: the cycles travelled, then the speed in cycles for each frame. */
  private readonly records: Float64Array;
  private newest: i32 = 0;
  /** The last record that is more than a trip behind. */
  private oldest: i32 = 0;

  constructor(
    longestTripFrames: f64,
    private readonly fadeFrames: f64,
  ) {
    let count = 8;
    while (count < longestTripFrames / fadeFrames + 6) count *= 2;
    this.records = uninitializedDoubles(2 * count);
  }

  /** Begins as if `speed` had always held. */
  reset(speed: f64, tripCycles: f64): void {
    const count = i32(Math.ceil(tripCycles / speed / this.fadeFrames));
    for (let i = 0; i <= count; i++) {
      this.records[2 * i] = this.fadeFrames * (i - count - 1) * speed;
      this.records[2 * i + 1] = speed;
    }
    this.cycles = 0;
    this.oldest = 0;
    this.newest = 2 * count;
  }

  /** Records the start of a fade. Returns the frames that the last trip will have taken when that fade ends. */
  record(speed: f64, tripCycles: f64): f64 {
    const records = this.records;
    const mask = records.length - 1;
    const frames = this.fadeFrames;
    const rise = speed - records[this.newest + 1];
    const trend = Math.abs(rise) < MOST_TREND * speed ? rise : 0;
    const now = (this.newest + 2) & mask;
    const predicted = (now + 2) & mask;
    records[now] = this.cycles;
    records[now + 1] = speed;
    records[predicted] = this.cycles + frames * speed + ((frames - 1) * trend) / 2;
    records[predicted + 1] = speed + trend;
    const tripStart = records[predicted] - tripCycles;
    let at = this.oldest;
    while (at !== now && records[(at + 2) & mask] <= tripStart) at = (at + 2) & mask;
    this.newest = now;
    this.oldest = at;
    // Between two records the phase is a parabola.
    const after = (at + 2) & mask;
    const perCycle = 1 / (records[after] - records[at]);
    const bend = (records[after + 1] - records[at + 1]) * frames * perCycle;
    const share = (tripStart - records[at]) * perCycle;
    const sag = Math.abs(bend) < MOST_TREND && share > 0 ? 0.5 * bend * share * (share - 1) : 0;
    return ((((predicted - at) & mask) >> 1) - share + sag) * frames;
  }
}
