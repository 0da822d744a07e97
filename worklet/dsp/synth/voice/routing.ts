// Writes a patch's levels, pitches, LFOs and routes where the voices read them.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS } from '../../core/routes.ts';
import type { SynthSettings } from '../../options/synth.ts';
import { get, getInt, isSet, set, setFlag, setInt } from '../../simd/portable.ts';
import { holdSignal } from '../../simd/signal.ts';
import {
  Bank,
  baseOf,
  Layer,
  Lfo,
  layerOf,
  lfoOf,
  OwnLfo,
  ownLfoOf,
  Route,
  routeOf,
  Source,
  Target,
  Voice,
  voiceOf,
} from './records.ts';

/** The frames of a segment for a source with corners, and the least for any. */
const CORNER_FRAMES = 32;
const LEAST_FRAMES = 4;
/** Over so much of its cycle, a parabola follows a sine to -80 dB. */
const SEGMENT_CYCLES = 0.03;

function writeBases(bank: number, { oscillator, oscillator2, sub, noise, fmIndex }: SynthSettings): void {
  set(baseOf(bank, Target.gain), 1);
  set(baseOf(bank, Target.level), oscillator.level);
  set(baseOf(bank, Target.level2), oscillator2 ? oscillator2.level : 0);
  set(baseOf(bank, Target.fmIndex), oscillator2 ? fmIndex : 0);
  set(baseOf(bank, Target.subLevel), sub ? sub.level : 0);
  set(baseOf(bank, Target.noise), noise ? noise.level : 0);
  if (sub) set(baseOf(bank, Target.subPitch), -12 * sub.octaves);
  if (!oscillator2) return;
  // The `detune` param moves the whole voice, but the option that sets it is the first oscillator's own.
  set(baseOf(bank, Target.pitch2), oscillator2.semitones + (oscillator2.detune - oscillator.detune) / 100);
  set(baseOf(bank, Target.duty2), oscillator2.duty);
  set(baseOf(bank, Target.hardSyncRatio2), oscillator2.hardSyncRatio || 1);
  setFlag(layerOf(bank, 1) + Layer.isSynced, oscillator2.hardSyncRatio > 0);
  holdSignal(layerOf(bank, 1), oscillator2.leak);
}

function writeRoutes(bank: number, { modulation, oscillator2 }: SynthSettings): void {
  let count = 0;
  let sources = 0;
  let targets = 0;
  for (let i = 0; i < modulation.length; i++) {
    const { from, to, via, amount } = modulation[i];
    if (amount === 0 || (!oscillator2 && (to === 'level2' || to === 'fmIndex'))) continue;
    const route = routeOf(bank, count++);
    setInt(route + Route.from, ROUTE_SOURCES.indexOf(from));
    setInt(route + Route.via, via ? ROUTE_SOURCES.indexOf(via) : Source.one);
    setInt(route + Route.to, ROUTE_TARGETS.indexOf(to));
    set(route + Route.amount, amount);
    sources |= (1 << getInt(route + Route.from)) | (1 << getInt(route + Route.via));
    targets |= 1 << getInt(route + Route.to);
  }
  setInt(bank + Bank.routeCount, count);
  setInt(bank + Bank.sources, sources);
  setInt(bank + Bank.targets, targets);
}

function writeLfos(bank: number, { lfos }: SynthSettings): void {
  const sampleRate = get(bank + Bank.sampleRate);
  const sources = getInt(bank + Bank.sources);
  let frames = sources & (3 << Source.envelope) ? CORNER_FRAMES : CHUNK_FRAMES;
  for (let i = 0; i < 2; i++) {
    const at = lfoOf(bank, i);
    setInt(at + Lfo.shape, i < lfos.length ? LFO_TYPES.indexOf(lfos[i].type) : -1);
    if (i >= lfos.length) continue;
    const { type, frequency, delay, retrigger } = lfos[i];
    set(at + Lfo.step, frequency / sampleRate);
    set(at + Lfo.delayFrames, delay * sampleRate);
    setFlag(at + Lfo.retriggers, retrigger);
    if (!(sources & (1 << i))) continue;
    if (type !== 'sine') frames = Math.min(frames, CORNER_FRAMES);
    while (frames > LEAST_FRAMES && frames * get(at + Lfo.step) > SEGMENT_CYCLES) frames >>= 1;
  }
  setInt(bank + Bank.segmentFrames, frames);
}

/** The notes that sound ease to what has changed. */
export function writeRouting(bank: number, settings: SynthSettings): void {
  writeBases(bank, settings);
  writeRoutes(bank, settings);
  writeLfos(bank, settings);
  for (let index = 0; index < getInt(bank + Bank.busyCount); index++) {
    const voice = voiceOf(bank, index);
    setFlag(voice + Voice.hasJumped, true);
    // An LFO with no route has not been run.
    for (let i = 0; i < 2; i++) {
      if (!isSet(lfoOf(bank, i) + Lfo.retriggers))
        set(ownLfoOf(voice, i) + OwnLfo.cycles, get(lfoOf(bank, i) + Lfo.cycles));
    }
  }
}
