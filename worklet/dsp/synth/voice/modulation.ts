// Turns a voice's sources into a signal for each target. The routes are summed at the middle and the end of each
// segment, and a parabola joins the points. When a setting or a controller jumps, each target keeps its value and then
// eases to the new one, so the same code serves every knob. Portable.
import { loops } from '../../simd/index.ts';
import {
  add,
  copy,
  exp2,
  get,
  getInt,
  type int,
  isSet,
  least,
  most,
  set,
  setFlag,
  setInt,
} from '../../simd/portable.ts';
import { holdSignal, holdsStill, Signal } from '../../simd/signal.ts';
import { advance, Envelope } from './envelope.ts';
import { runLfo } from './lfo.ts';
import { sineOf } from './mathematics.ts';
import { Aim, aimOf, Bank, baseOf, envelopeOf, Route, routeOf, Source, sourceOf, Target, Voice } from './records.ts';
import { aimFrames, MIDDLES, PREVIEWS, STARTS, SUMS } from './scratch.ts';

const EVERY_TARGET = (1 << Target.count) - 1;
/** These two become the gains of the left and the right side. */
const SIDES = (1 << Target.gain) | (1 << Target.pan);
const PITCHES = (1 << Target.pitch) | (1 << Target.pitch2) | (1 << Target.subPitch);
const LEVELS = (1 << Target.level) | (1 << Target.level2) | (1 << Target.noise) | (1 << Target.gain);

function has(bits: int, index: int): boolean {
  return (bits & (1 << index)) !== 0;
}

/** Octaves from middle C. */
export function keyOf(voice: int): number {
  return (get(voice + Voice.note) + get(voice + Voice.bend) + get(voice + Voice.slide) - 60) / 12;
}

/** Moves the sources on, to `elapsed` frames into the span, and sums the routes there. */
function sumRoutes(bank: int, voice: int, targets: int, frames: int, elapsed: int): void {
  const sources = getInt(bank + Bank.sources);
  if (has(sources, Source.key)) {
    const glided = (1.0 * elapsed) / most(1, most(elapsed, getInt(voice + Voice.slideFrames)));
    set(sourceOf(voice, Source.key), keyOf(voice) - (glided * get(voice + Voice.slide)) / 12);
  }
  for (let i = 0; i < 2; i++) {
    if (has(sources, Source.lfo1 + i)) runLfo(bank, voice, i, frames);
    if (!has(sources, Source.envelope + i)) continue;
    const envelope = PREVIEWS + i * Envelope.size;
    const peak = get(envelope + Envelope.peak);
    advance(envelope, frames);
    const level = get(envelope + Envelope.level) + get(envelope + Envelope.slope);
    set(sourceOf(voice, Source.envelope + i), peak > 0 ? Math.min(1, level / peak) : 0);
  }
  for (let target = 0; targets >> target !== 0; target++) set(SUMS + target, get(baseOf(bank, target)));
  for (let route = routeOf(bank, 0); route < routeOf(bank, getInt(bank + Bank.routeCount)); route += Route.size) {
    const value = get(sourceOf(voice, getInt(route + Route.from))) * get(sourceOf(voice, getInt(route + Route.via)));
    add(SUMS + getInt(route + Route.to), get(route + Route.amount) * value);
  }
}

/** Makes the voice's values of the sums, so many frames into its easing. */
function map(bank: int, voice: int, targets: int, frames: int): void {
  const share = (1.0 * most(0, getInt(voice + Voice.easeFrames) - frames)) / getInt(bank + Bank.easeFrames);
  for (let target = 0; targets >> target !== 0; target++) {
    if (!has(targets, target)) continue;
    const aim = aimOf(voice, target);
    const sum = get(SUMS + target) + share * get(aim + Aim.offset);
    set(aim + Aim.sum, sum);
    if (has(PITCHES, target)) set(aim + Aim.mapped, sum === 0 ? 1 : exp2(Math.max(-20, Math.min(20, sum / 12))));
    else set(aim + Aim.mapped, has(LEVELS, target) ? Math.max(0, sum) : sum);
  }
  if (!has(targets, Target.pan)) return;
  const left = aimOf(voice, Target.gain) + Aim.mapped;
  const right = aimOf(voice, Target.pan) + Aim.mapped;
  const cycles = (1 + Math.max(-1, Math.min(1, get(right)))) / 8;
  set(right, get(left));
  if (cycles === 0.125) return;
  set(left, get(right) * Math.SQRT2 * sineOf(0.25 - cycles));
  set(right, get(right) * Math.SQRT2 * sineOf(cycles));
}

/** A note that has not sounded takes the new values at once. */
function takeJump(bank: int, voice: int): void {
  const eases = isSet(voice + Voice.hasSounded);
  let easing = 0;
  sumRoutes(bank, voice, EVERY_TARGET, 0, 0);
  for (let target = 0; target < Target.count; target++) {
    const aim = aimOf(voice, target);
    set(aim + Aim.offset, eases ? get(aim + Aim.sum) - get(SUMS + target) : 0);
    if (get(aim + Aim.offset) !== 0) easing |= 1 << target;
  }
  setFlag(voice + Voice.hasJumped, false);
  setInt(voice + Voice.easing, easing);
  setInt(voice + Voice.easeFrames, easing !== 0 ? getInt(bank + Bank.easeFrames) : 0);
  if (eases) return;
  map(bank, voice, EVERY_TARGET, 0);
  setInt(voice + Voice.moving, EVERY_TARGET);
}

/** Joins a target's three points. Its signal gets frames only once it moves. */
function drawSegment(aim: int, target: int, buffer: int, from: int, start: int, frames: int): void {
  const first = get(STARTS + target);
  const half = most(1, frames >> 1);
  const early = (get(MIDDLES + target) - first) / half;
  const whole = (get(aim + Aim.mapped) - first) / frames;
  if (holdsStill(aim)) {
    if (early === 0 && whole === 0) return;
    set(0, first);
    set(1, 0);
    set(2, 0);
    loops.ramp(buffer + from, start - from);
    setInt(aim + Signal.at, buffer);
    set(aim + Signal.scale, 1);
  }
  const bend = frames > 1 ? (whole - early) / (frames - half) : 0.0;
  set(0, first);
  set(1, whole - bend * frames);
  set(2, bend);
  loops.ramp(buffer + start, frames);
}

/** Sets the signals of the voice's targets for these frames. */
export function modulate(bank: int, voice: int, from: int, to: int): void {
  if ((getInt(bank + Bank.targets) | getInt(voice + Voice.moving) | getInt(voice + Voice.hasJumped)) === 0) return;
  const sources = getInt(bank + Bank.sources);
  for (let i = 0; i < 2; i++) {
    if (has(sources, Source.envelope + i)) copy(PREVIEWS + i * Envelope.size, envelopeOf(voice, i), Envelope.size);
  }
  if (isSet(voice + Voice.hasJumped)) takeJump(bank, voice);
  for (let target = 0, moved = getInt(voice + Voice.moving); moved >> target !== 0; target++) {
    if (has(moved, target)) holdSignal(aimOf(voice, target), get(aimOf(voice, target) + Aim.mapped));
  }
  let targets = getInt(bank + Bank.targets) | getInt(voice + Voice.easing);
  if ((targets & SIDES) !== 0) targets |= SIDES;
  setInt(voice + Voice.moving, targets);
  if (targets === 0) return;
  const waiting = getInt(bank + Bank.waitingCount);
  for (let start = from, frames = 0; start < to; start += frames) {
    const left = getInt(voice + Voice.easeFrames) - (start - from);
    frames = least(getInt(bank + Bank.segmentFrames), left > 0 ? least(left, to - start) : to - start);
    const half = most(1, frames >> 1);
    for (let point = 0; point < 2; point++) {
      for (let target = 0; targets >> target !== 0; target++)
        set((point === 0 ? STARTS : MIDDLES) + target, get(aimOf(voice, target) + Aim.mapped));
      const elapsed = start - from + (point === 0 ? half : frames);
      sumRoutes(bank, voice, targets, point === 0 ? half : frames - half, elapsed);
      map(bank, voice, targets, elapsed);
    }
    for (let target = 0; targets >> target !== 0; target++) {
      if (has(targets, target))
        drawSegment(aimOf(voice, target), target, aimFrames(target, waiting), from, start, frames);
    }
  }
  setInt(voice + Voice.easeFrames, most(0, getInt(voice + Voice.easeFrames) - (to - from)));
  if (!isSet(voice + Voice.easeFrames)) setInt(voice + Voice.easing, 0);
}
