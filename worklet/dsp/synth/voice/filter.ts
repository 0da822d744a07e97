// The voices' filter: a state-variable filter with trapezoidal integrators (Zavalishin's topology-preserving transform).
// Its states are those of the analog circuit, so it stays stable however fast the cutoff moves. Eight signals go through
// the loop at once, each in a lane. Portable.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { KNOT_FRAMES, KNOTS, LANES, STAGE_SIZE, WAVE_STRIDE } from '../../simd/layout.ts';
import { copy, exp2, get, getInt, type int, isSet, least, most, set, toInt } from '../../simd/portable.ts';
import { holdsStill, Signal, valueAt } from '../../simd/signal.ts';
import { advance, Envelope } from './envelope.ts';
import { log2 } from './mathematics.ts';
import { keyOf } from './modulation.ts';
import { aimOf, Bank, Control, envelopeOf, signalOf, stageOf, sumsOf, Target, Voice, waitingSlot } from './records.ts';
import { CUTOFFS, LANE_WAVES, OCTAVES, STAGES, STATES } from './scratch.ts';

/** In cycles for each frame. */
const LOWEST_CUTOFF = 1e-4;
const HIGHEST_CUTOFF = 0.49;
const SILENT = 1e-15;

/** A cutoff that moves by fewer octaves than this from knot to knot is a straight line to 0.005%. */
const STRAIGHT_OCTAVES = 0.03;

/** The frames from knot to knot that the fastest of the waiting voices' cutoffs allows. */
function spacingFor(bank: int, frames: int): int {
  let spacing = holdsStill(signalOf(bank, Control.cutoff)) ? CHUNK_FRAMES : KNOT_FRAMES;
  const octaves = get(bank + Bank.octaves);
  const exponent = get(bank + Bank.exponent);
  const steepest = exponent < 0 ? octaves : Math.max(1, exponent) * exp2(Math.abs(octaves));
  for (let i = 0; i < getInt(bank + Bank.waitingCount); i++) {
    const voice = getInt(waitingSlot(bank, i));
    const envelope = envelopeOf(voice, 1);
    const turns = getInt(envelope + Envelope.framesLeft) < frames;
    const glide = (get(bank + Bank.keyTracking) * (keyOf(voice) - get(voice + Voice.key))) / frames;
    const speed = Math.abs(steepest * get(envelope + Envelope.slope)) + Math.abs(glide);
    if (!holdsStill(aimOf(voice, Target.cutoff)))
      spacing = least(spacing, most(KNOT_FRAMES, getInt(bank + Bank.segmentFrames) >> 2));
    if (turns || get(voice + Voice.cutoff) === 0) return KNOT_FRAMES;
    while (spacing > KNOT_FRAMES && speed * spacing > STRAIGHT_OCTAVES) spacing >>= 1;
  }
  return spacing;
}

/** Moves the voice's envelope on, and writes the octaves by which the voice moves the cutoff at each knot but the first. */
function writeOctaves(bank: int, voice: int, first: int, spacing: int, from: int, to: int): void {
  const frames = to - from;
  const octaves = get(bank + Bank.octaves);
  const exponent = get(bank + Bank.exponent);
  const envelope = envelopeOf(voice, 1);
  const key = keyOf(voice);
  const keyRise = get(voice + Voice.cutoff) === 0 ? 0 : key - get(voice + Voice.key);
  set(voice + Voice.key, key);
  for (let left = frames, at = OCTAVES + first; left > 0; at++) {
    advance(envelope, least(left, spacing));
    left -= least(left, spacing);
    const tracked = get(bank + Bank.keyTracking) * (key - (keyRise * left) / frames);
    const level = get(envelope + Envelope.level);
    const swept =
      exponent < 0 ? octaves * level : log2(1 + (exp2(octaves) - 1) * exp2(exponent * log2(Math.abs(level))));
    set(at, swept + tracked + valueAt(aimOf(voice, Target.cutoff), to - left - 1));
  }
}

/** The stages, with the settings that they have at the ends of these frames. */
function stagesFor(bank: int, from: int, to: int): int {
  if (!isSet(bank + Bank.stagesMove)) return stageOf(bank, 0);
  const size = getInt(bank + Bank.stageCount) * STAGE_SIZE;
  copy(STAGES, stageOf(bank, 0), size);
  for (let stage = STAGES; stage < STAGES + size; stage += STAGE_SIZE) {
    for (let at = stage; at < stage + 8; at += 2) {
      const slope = (get(at + 1) - get(at)) / getInt(bank + Bank.frames);
      set(at + 1, get(at) + slope * to);
      set(at, get(at) + slope * from);
    }
  }
  return STAGES;
}

/** Filters the waves of the voices that wait, in place. */
export function runFilter(bank: int, from: int, to: int): void {
  const stereo = getInt(bank + Bank.sides) - 1;
  const lanes = getInt(bank + Bank.waitingCount) << stereo;
  const cutoff = signalOf(bank, Control.cutoff);
  const stageCount = getInt(bank + Bank.stageCount);
  const spacing = spacingFor(bank, to - from);
  const last = toInt((to - from + spacing - 1) / spacing);
  for (let lane = 0; lane < lanes; lane += stereo + 1)
    writeOctaves(bank, getInt(waitingSlot(bank, lane >> stereo)), lane * last, spacing, from, to);
  set(0, 1);
  loops.exponentiate(OCTAVES, lanes * last);
  const scale = get(cutoff + Signal.scale) / get(bank + Bank.sampleRate);
  for (let knot = 1; knot <= last; knot++) {
    const shared = scale * get(getInt(cutoff + Signal.at) + least(to, from + knot * spacing) - 1);
    for (let lane = 0; lane < lanes; lane++) {
      const value = shared * get(OCTAVES + (lane & ~stereo) * last + knot - 1);
      set(CUTOFFS + lane * KNOTS + knot, value > LOWEST_CUTOFF ? Math.min(value, HIGHEST_CUTOFF) : LOWEST_CUTOFF);
    }
  }
  for (let lane = 0; lane < LANES; lane++) {
    const voice = getInt(waitingSlot(bank, lane >> stereo));
    const knots = CUTOFFS + lane * KNOTS;
    set(knots, lane < lanes && get(voice + Voice.cutoff) > 0 ? get(voice + Voice.cutoff) : get(knots + 1));
    for (let i = 0; i < 2 * stageCount; i++)
      set(STATES + i * LANES + lane, lane < lanes ? get(sumsOf(voice, i >> 1, lane & stereo) + (i & 1)) : 0);
    if (lane >= lanes && lane >> 2 === (lanes - 1) >> 2) loops.clear(LANE_WAVES + lane * WAVE_STRIDE, to - from);
  }
  loops.filter(
    LANE_WAVES,
    WAVE_STRIDE,
    lanes,
    to - from,
    CUTOFFS,
    spacing,
    stagesFor(bank, from, to),
    stageCount,
    STATES,
  );
  for (let lane = 0; lane < lanes; lane++) {
    const voice = getInt(waitingSlot(bank, lane >> stereo));
    set(voice + Voice.cutoff, get(CUTOFFS + lane * KNOTS + last));
    for (let i = 0; i < 2 * stageCount; i++) {
      const sum = get(STATES + i * LANES + lane);
      set(sumsOf(voice, i >> 1, lane & stereo) + (i & 1), Math.abs(sum) < SILENT ? 0 : sum);
    }
  }
}
