// Tables that the portable code can read: a custom wave's levels, or a kernel's rows.
import type { WavetableLevel } from '../../core/wavetable.ts';
import { TABLE_EPOCH } from '../../simd/layout.ts';
import { type Lease, owners } from '../../simd/lease.ts';
import { placeOf } from '../../simd/memory.ts';
import { get, getInt, scriptTasks, set, setInt } from '../../simd/portable.ts';
import { Task } from '../../simd/tasks.ts';
import { Choice, Level, levelOf } from './table-choice.ts';

/** A wave of the most coefficients has 72. */
const MAX_LEVELS = 80;
const SILENCE: WavetableLevel[] = [{ partials: 0, meanSquare: 0, points: new Float32Array(5) }];

export class TableSet {
  readonly at: number;
  levels = SILENCE;

  constructor(lease: Lease, capacity = MAX_LEVELS) {
    this.at = lease.take(levelOf(0, capacity), this);
    this.use();
  }

  use(levels = SILENCE): void {
    const count = Math.min(levels.length, MAX_LEVELS);
    this.levels = levels;
    setInt(this.at, count);
    for (let i = 0; i < count; i++) {
      set(levelOf(this.at, i) + Level.partials, levels[i].partials);
      setInt(levelOf(this.at, i) + Level.points, levels[i].points.length - 4);
      setInt(levelOf(this.at, i) + Level.epoch, 0);
    }
  }

  /** Takes a phase in `jet[0]`, and leaves the value and its derivatives by phase. A cubic has two worth the name. */
  differentiate(choice: number, jet: Float64Array): void {
    const cycles = jet[0] - Math.floor(jet[0]);
    const topShare = get(choice + Choice.share);
    for (let i = 0; i < jet.length; i++) jet[i] = 0;
    for (let pass = 0, passes = topShare < 1 ? 2 : 1; pass < passes; pass++) {
      const { points } = this.levels[getInt(choice + Choice.level) - pass];
      const size = points.length - 4;
      const at = (cycles * size) | 0;
      const u = cycles * size - at;
      const linear = (points[at + 2] - points[at]) / 2;
      const square = (points[at] + points[at + 2]) / 2 - points[at + 1];
      const cubic = (points[at + 3] - points[at]) / 6 + (points[at + 1] - points[at + 2]) / 2;
      const share = pass ? 1 - topShare : topShare;
      jet[0] += share * (points[at + 1] + square / 3 + u * (linear + u * (square + u * cubic)));
      jet[1] += share * size * (linear + u * (2 * square + 3 * u * cubic));
      jet[2] += share * size * size * (2 * square + 6 * u * cubic);
    }
  }
}

scriptTasks[Task.placeTable] = (tables, index) => {
  setInt(levelOf(tables, index) + Level.place, placeOf((owners.get(tables) as TableSet).levels[index].points));
  setInt(levelOf(tables, index) + Level.epoch, getInt(TABLE_EPOCH));
};
