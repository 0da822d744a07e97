// Which of a custom wave's tables to read at a speed. No partial ever passes Nyquist: each table's new partials fade in
// over the 9% of pitch below it. Portable.
import { LEVEL_RATIO } from '../../core/limits.ts';
import { TABLE_EPOCH } from '../../simd/layout.ts';
import { callScript, get, getInt, type int, least, set, setInt } from '../../simd/portable.ts';
import { Task } from '../../simd/tasks.ts';

/** A set of tables is their count, and then one of these for each, from the fewest partials to the most. */
export const enum Level {
  partials,
  points,
  /** Where its copy lies, and in which epoch it did. */
  place,
  epoch,
  size,
}

/** A speed in cycles for each frame, and the table for it. What `share` leaves comes from the level below. */
export const enum Choice {
  speed,
  level,
  share,
  size,
}

export function levelOf(tables: int, index: int): int {
  return tables + 1 + index * Level.size;
}

export function placeOfLevel(tables: int, index: int): int {
  const level = levelOf(tables, index);
  if (getInt(level + Level.epoch) !== getInt(TABLE_EPOCH)) callScript(Task.placeTable, tables, index, 0, 0);
  return getInt(level + Level.place);
}

function partialsOf(tables: int, index: int): number {
  return get(levelOf(tables, index) + Level.partials);
}

/** Sets the level and the share for the choice's speed. */
export function chooseLevel(tables: int, choice: int): void {
  const top = getInt(tables) - 1;
  const room = 0.5 / Math.abs(get(choice + Choice.speed));
  let level = least(getInt(choice + Choice.level), top);
  while (level < top && partialsOf(tables, level + 1) <= room) level++;
  while (partialsOf(tables, level) > room) level--;
  const partials = partialsOf(tables, level);
  const whole = Math.min(partials * LEVEL_RATIO, level < top ? partialsOf(tables, level + 1) : 2 * partials);
  setInt(choice + Choice.level, level);
  set(choice + Choice.share, level === 0 ? 1 : Math.min(1, (room - partials) / (whole - partials)));
}

export function shareOfLevel(choice: int, level: int): number {
  const chosen = getInt(choice + Choice.level);
  return level === chosen ? get(choice + Choice.share) : level === chosen - 1 ? 1 - get(choice + Choice.share) : 0;
}
