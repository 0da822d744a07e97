// A voice's two LFOs. Like the oscillators, they start at zero and rise. Their edges slope, so none clicks. Portable.
import { add, get, getInt, type int, isSet, set, setInt, toInt } from '../../simd/portable.ts';
import { INT_SHARE, scramble, sineOf } from './mathematics.ts';
import { Bank, Lfo, lfoOf, OwnLfo, ownLfoOf, sourceOf, Voice } from './records.ts';

/** As in `LFO_TYPES`. */
const enum Type {
  sine,
  triangle,
  sawtooth,
  square,
  sampleAndHold,
}

const EDGE_SECONDS = 0.005;
const MOST_EDGE_CYCLES = 0.1;
/** Sample and hold repeats after so many cycles. */
const LFO_CYCLES = 1048576;

export function advanceFreeLfos(bank: int, frames: int): void {
  for (let lfo = lfoOf(bank, 0); lfo < lfoOf(bank, 2); lfo += Lfo.size) {
    add(lfo + Lfo.cycles, frames * get(lfo + Lfo.step));
    if (get(lfo + Lfo.cycles) >= LFO_CYCLES) add(lfo + Lfo.cycles, -LFO_CYCLES);
  }
}

/** Takes up both LFOs for a note that is struck at the voice's cursor. */
export function startLfos(bank: int, voice: int): void {
  for (let i = 0; i < 2; i++) {
    const lfo = lfoOf(bank, i);
    const own = ownLfoOf(voice, i);
    const delay = get(lfo + Lfo.delayFrames);
    const retriggers = isSet(lfo + Lfo.retriggers);
    const frames: number = retriggers ? -delay : getInt(voice + Voice.cursor);
    set(own + OwnLfo.cycles, (retriggers ? 0 : get(lfo + Lfo.cycles)) + frames * get(lfo + Lfo.step));
    setInt(own + OwnLfo.seed, scramble(retriggers ? getInt(voice + Voice.seed) ^ i : i + 1));
    set(own + OwnLfo.ageFrames, delay > 0 ? -delay : 1e9);
  }
}

/** Moves an LFO on, and leaves its value among the voice's sources. */
export function runLfo(bank: int, voice: int, index: int, frames: int): void {
  const lfo = lfoOf(bank, index);
  const own = ownLfoOf(voice, index);
  const shape = getInt(lfo + Lfo.shape);
  const step = get(lfo + Lfo.step);
  add(own + OwnLfo.cycles, frames * step);
  add(own + OwnLfo.ageFrames, frames);
  if (get(own + OwnLfo.cycles) >= LFO_CYCLES) add(own + OwnLfo.cycles, -LFO_CYCLES);
  const cycles = get(own + OwnLfo.cycles);
  let value = 0.0;
  if (shape === Type.sine) value = sineOf(cycles);
  else if (shape === Type.triangle) value = 1 - 4 * Math.abs(cycles - 0.25 - Math.floor(cycles + 0.25));
  else if (shape > 0) {
    // Each of these is a row of spans, and an edge lies at the end of each.
    const rate = shape === Type.square ? 2.0 : 1.0;
    const position = shape === Type.sawtooth ? cycles + 0.5 : rate * cycles;
    const span = toInt(Math.floor(position));
    const edge = rate * Math.min(MOST_EDGE_CYCLES, step * EDGE_SECONDS * get(bank + Bank.sampleRate));
    const share = position - span > 1 - edge ? (position - span - 1) / edge + 1 : 0.0;
    if (shape === Type.sawtooth) value = 2 * (position - span - share) - 1;
    else if (shape === Type.square) value = (1 - 2 * share) * (1 - 2 * (span & 1));
    else {
      const seed = getInt(own + OwnLfo.seed);
      const next = scramble(seed ^ ((span + 1) & (LFO_CYCLES - 1)));
      value = INT_SHARE * ((1 - share) * scramble(seed ^ (span & (LFO_CYCLES - 1))) + share * next);
    }
  }
  const depth = get(own + OwnLfo.ageFrames) / getInt(bank + Bank.easeFrames);
  set(sourceOf(voice, index), depth < 1 ? value * Math.max(0, depth) : value);
}
