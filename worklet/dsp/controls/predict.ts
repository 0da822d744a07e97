// Guesses a control's next frames. A band-limited edge rings before it happens, so drawing the end of a block takes
// some frames of each control that have yet to arrive. Nothing that is drawn from a guess is kept.
//
// A still control holds, and a smooth one follows a parabola. A rough one goes to Burg's method on its differences,
// which is exact for a few sines and cannot grow without bound.

import { MAX_REACH } from '../limits.ts';
import { fill, ramp } from '../loops/controls.ts';
import { clamp } from '../math/functions.ts';
import { scratchDoubles } from '../math/scratch.ts';
import { f64, type i32 } from '../math/types.ts';

/** The frames of the past that a guess reads. */
export const PAST_FRAMES = 65;

const SPACING = 16;
/** A parabola serves while it misses known frames by less than this share of the way to them: a sine below 48 Hz. */
const PARABOLA_ERROR = 0.01;
/** What float32 can add to that error, as a share of the value. */
const ROUNDING = 1.2e-6;

const ORDER = 8;
const RISES = PAST_FRAMES - 1;
/** A difference is a jump if it changes this many times as much as the mean one. A sine's never reaches 1.6. */
const JUMP_RATIO = 8;

const rises = scratchDoubles(RISES + MAX_REACH);
const forward = scratchDoubles(RISES);
const backward = scratchDoubles(RISES);
const model = scratchDoubles(ORDER + 1);

/** Writes `count` values from `end` on, from the `PAST_FRAMES` before. */
export function predict(values: Float64Array, end: i32, count: i32): void {
  const last = values[end - 1];
  if (last === values[end - 2] && last === values[end - 3]) fill(values, end, end + count, last);
  else if (!followParabola(values, end, count)) followModel(values, end, count);
}

/** Goes through three frames that lie far apart, so that their rounding does not matter. Tells whether that fits. */
function followParabola(values: Float64Array, end: i32, count: i32): boolean {
  const last = values[end - 1];
  const late = last - values[end - 1 - SPACING];
  const early = values[end - 1 - SPACING] - values[end - 1 - 2 * SPACING];
  const slope = (1.5 * late - 0.5 * early) / SPACING;
  const bend = (late - early) / (2 * SPACING * SPACING);
  const allowed = (PARABOLA_ERROR * Math.max(Math.abs(late), Math.abs(early))) / SPACING;
  // 1, 3, 7 and so on to 63 frames back. No fast wave meets the parabola at all of those.
  for (let frame = -1; frame > -PAST_FRAMES; frame = 2 * frame - 1) {
    if (
      !(
        Math.abs(last + (slope + bend * frame) * frame - values[end - 1 + frame]) <=
        ROUNDING * Math.abs(last) - frame * allowed
      )
    )
      return false;
  }
  ramp(values, end - 1, end + count, last, slope, bend);
  return true;
}

function followModel(values: Float64Array, end: i32, count: i32): void {
  for (let i = 0; i < RISES; i++) rises[i] = values[end - RISES + i] - values[end - RISES + i - 1];
  removeJumps();
  fitModel();
  let steepest = 0.0;
  for (let i = 0; i < RISES; i++) if (2 * Math.abs(rises[i]) > steepest) steepest = 2 * Math.abs(rises[i]);
  for (let i = 0; i < count; i++) {
    let rise = 0.0;
    for (let lag = ORDER; lag > 0; lag--) rise -= model[lag] * rises[RISES + i - lag];
    rises[RISES + i] = clamp(rise, -steepest, steepest);
    values[end + i] = values[end + i - 1] + rises[RISES + i];
  }
}

/** A jump says nothing of what comes next, and a model would ring with it. So its neighbours' trend takes its place. */
function removeJumps(): void {
  let unrest = 0.0;
  for (let i = 1; i < RISES; i++) unrest += Math.abs(rises[i] - rises[i - 1]);
  const limit = (JUMP_RATIO * unrest) / RISES;
  if (Math.abs(rises[0] - rises[1]) > limit && Math.abs(rises[1] - rises[2]) < limit) rises[0] = rises[1];
  for (let i = 1; i < RISES; i++) {
    const leap = Math.abs(rises[i] - rises[i - 1]);
    if (leap <= limit) continue;
    if (i === RISES - 1) rises[i] = 2 * rises[i - 1] - rises[i - 2];
    else if (4 * Math.abs(rises[i + 1] - rises[i - 1]) < leap) rises[i] = (rises[i - 1] + rises[i + 1]) / 2;
  }
}

/** Burg's recursion. The parabolic taper keeps a sine's phase from biasing its frequency. */
function fitModel(): void {
  for (let i = 0; i < RISES; i++) {
    forward[i] = rises[i];
    backward[i] = rises[i];
  }
  model.fill(0);
  model[0] = 1;
  for (let order = 1; order <= ORDER; order++) {
    const count = RISES - order;
    let cross = 0.0;
    let power = 1e-300;
    for (let i = 0; i < count; i++) {
      const weight = f64((i + 1) * (count - i));
      const ahead = forward[i + order];
      cross += weight * ahead * backward[i];
      power += weight * (ahead * ahead + backward[i] * backward[i]);
    }
    const reflection = (-2 * cross) / power;
    for (let i = 0; i < count; i++) {
      const ahead = forward[i + order];
      forward[i + order] = ahead + reflection * backward[i];
      backward[i] += reflection * ahead;
    }
    for (let low = 0, high = order; low <= high; low++, high--) {
      const mirrored = model[high] + reflection * model[low];
      model[low] += reflection * model[high];
      model[high] = mirrored;
    }
  }
}
