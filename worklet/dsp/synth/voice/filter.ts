// The voices' filter: a state-variable filter with trapezoidal integrators (Zavalishin's topology-preserving transform).
// Its states are those of the analog circuit, so it stays stable however fast the cutoff moves. Eight signals go through
// the loop at once, each in a lane. Portable.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { loops } from '../../simd/index.ts';
import { KNOT_FRAMES, KNOTS, LANES, WAVE_STRIDE } from '../../simd/layout.ts';
import { get, getInt, type int, least, set, toInt } from '../../simd/portable.ts';
import { holdsStill, Signal } from '../../simd/signal.ts';
import { advance, Envelope } from './envelope.ts';
import { Bank, Control, envelopeOf, signalOf, stageOf, Voice, waitingSlot } from './records.ts';
import { CUTOFFS, LANE_WAVES, OCTAVES, STATES } from './scratch.ts';

/** In cycles for each frame. */
const LOWEST_CUTOFF = 1e-4;
const HIGHEST_CUTOFF = 0.49;
const SILENT = 1e-15;

const MIDDLE_C = 60;
/** A cutoff that moves by fewer octaves than this from knot to knot is a straight line to 0.005%. */
const STRAIGHT_OCTAVES = 0.03;

function keyOf(voice: int): number {
  return (get(voice + Voice.note) + get(voice + Voice.bend) + get(voice + Voice.slide) - MIDDLE_C) / 12;
}

/** The frames from knot to knot that the fastest of the waiting voices' cutoffs allows. */
function spacingFor(bank: int, frames: int): int {
  let spacing = holdsStill(signalOf(bank, Control.cutoff)) ? CHUNK_FRAMES : KNOT_FRAMES;
  for (let i = 0; i < getInt(bank + Bank.waitingCount); i++) {
    const voice = getInt(waitingSlot(bank, i));
    const envelope = envelopeOf(voice, 1);
    const turns = getInt(envelope + Envelope.framesLeft) < frames;
    const glide = (get(bank + Bank.keyTracking) * (keyOf(voice) - get(voice + Voice.key))) / frames;
    const speed = Math.abs(get(bank + Bank.octaves) * get(envelope + Envelope.slope)) + Math.abs(glide);
    if (turns || get(voice + Voice.cutoff) === 0) return KNOT_FRAMES;
    while (spacing > KNOT_FRAMES && speed * spacing > STRAIGHT_OCTAVES) spacing >>= 1;
  }
  return spacing;
}

/** Moves the voice's envelope on, and writes the octaves by which the voice moves the cutoff at each knot but the first. */
function writeOctaves(bank: int, voice: int, first: int, spacing: int, frames: int): void {
  const envelope = envelopeOf(voice, 1);
  const key = keyOf(voice);
  const keyRise = get(voice + Voice.cutoff) === 0 ? 0 : key - get(voice + Voice.key);
  set(voice + Voice.key, key);
  for (let left = frames, at = OCTAVES + first; left > 0; at++) {
    advance(envelope, least(left, spacing));
    left -= least(left, spacing);
    const tracked = get(bank + Bank.keyTracking) * (key - (keyRise * left) / frames);
    set(at, get(bank + Bank.octaves) * get(envelope + Envelope.level) + tracked);
  }
}

/** Filters the waves of the voices that wait, in place. */
export function runFilter(bank: int, from: int, to: int): void {
  const stereo = getInt(bank + Bank.sides) - 1;
  const lanes = getInt(bank + Bank.waitingCount) << stereo;
  const cutoff = signalOf(bank, Control.cutoff);
  const spacing = spacingFor(bank, to - from);
  const last = toInt((to - from + spacing - 1) / spacing);
  for (let lane = 0; lane < lanes; lane += stereo + 1)
    writeOctaves(bank, getInt(waitingSlot(bank, lane >> stereo)), lane * last, spacing, to - from);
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
    const sums = voice + Voice.sums + 2 * (lane & stereo);
    const knots = CUTOFFS + lane * KNOTS;
    set(knots, lane < lanes && get(voice + Voice.cutoff) > 0 ? get(voice + Voice.cutoff) : get(knots + 1));
    set(STATES + lane, lane < lanes ? get(sums) : 0);
    set(STATES + LANES + lane, lane < lanes ? get(sums + 1) : 0);
    if (lane >= lanes && lane >> 2 === (lanes - 1) >> 2) loops.clear(LANE_WAVES + lane * WAVE_STRIDE, to - from);
  }
  loops.filter(LANE_WAVES, WAVE_STRIDE, lanes, to - from, CUTOFFS, spacing, stageOf(bank), 1, STATES);
  for (let lane = 0; lane < lanes; lane++) {
    const voice = getInt(waitingSlot(bank, lane >> stereo));
    set(voice + Voice.cutoff, get(CUTOFFS + lane * KNOTS + last));
    for (let i = 0; i < 2; i++) {
      const sum = get(STATES + i * LANES + lane);
      set(voice + Voice.sums + 2 * (lane & stereo) + i, Math.abs(sum) < SILENT ? 0 : sum);
    }
  }
}
