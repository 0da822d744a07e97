// What JavaScript calls to make a synth and set its patch. Call `followPatch` after any of the setters.
import type { Timbre } from '../engines/timbre.ts';
import { uninitializedFloats } from '../math/platform.ts';
import type { f64, i32 } from '../math/types.ts';
import type { Coupling } from '../stages/fm-drive.ts';
import type { Design } from '../stages/oscillator.ts';
import { Synth } from '../synth/synth.ts';
import type { CurveKind } from '../synth/voice/envelope.ts';
import { FilterType } from '../synth/voice/filter-chain.ts';
import type { LfoType } from '../synth/voice/lfo.ts';
import type { Progress } from '../synth/voice/progress.ts';
import type { Source, Target } from '../synth/voice/routing.ts';

export function createSynth(sampleRate: f64, outputs: i32): Synth {
  return new Synth(sampleRate, outputs);
}

/** Grows the memory, without touching it. The result is garbage. */
export function makeRoom(bytes: i32): Float32Array {
  return uninitializedFloats(bytes >> 2);
}

/** The layers are the oscillator, the second oscillator and the sub. A change is heard after `setLayer`. */
export function timbreOfLayer(synth: Synth, layer: i32): Timbre {
  return synth.bank.patch.layers[layer].wanted;
}

export function setStartPhase(timbre: Timbre, cycles: f64, isRandom: boolean): void {
  timbre.phaseCycles = cycles;
  timbre.isRandom = isRandom;
}

/** A `modulator` plays the second layer's timbre. Tells whether that took new oscillators. */
export function setLayer(synth: Synth, layer: i32, design: Design, modulator: Design | null, notes: i32): boolean {
  const layers = synth.bank.patch.layers;
  return layers[layer].update(design, modulator, layers[1].wanted, notes, synth.bank.countNotes());
}

/** Builds a little of what a later `setLayer` would. */
export function prepareLayer(
  synth: Synth,
  layer: i32,
  design: Design,
  modulator: Design | null,
  count: i32,
  modulatorCount: i32,
  notes: i32,
): Progress {
  const bank = synth.bank;
  return bank.patch.layers[layer].prepare(design, modulator, count, modulatorCount, notes, bank.countNotes());
}

export function removeLayer(synth: Synth, layer: i32): void {
  synth.bank.patch.layers[layer].isWanted = false;
}

export function setSecondLayer(synth: Synth, leakHz: f64, isSynced: boolean, coupling: Coupling, fmDelay: f64): void {
  const patch = synth.bank.patch;
  patch.layers[1].leakHz = leakHz;
  patch.layers[1].isSynced = isSynced;
  patch.coupling = coupling;
  patch.fmDelayFrames = fmDelay * patch.sampleRate;
}

export function setNoiseColor(synth: Synth, isPink: boolean): void {
  synth.bank.patch.noiseColor.isPink = isPink;
}

/** Envelope 0 is the level's, and 1 the filter's. Times are in seconds. */
export function setEnvelope(
  synth: Synth,
  index: i32,
  attack: f64,
  decay: f64,
  sustain: f64,
  release: f64,
  isTones: boolean,
): void {
  const shape = synth.bank.patch.shapes[index];
  shape.attack = attack * shape.sampleRate;
  shape.decay = decay * shape.sampleRate;
  shape.sustain = sustain;
  shape.release = release * shape.sampleRate;
  shape.isTones = isTones;
}

/** For the attack, the decay or the release, by 0 to 2. Write any levels into the result. */
export function setCurve(synth: Synth, index: i32, stage: i32, kind: CurveKind, levelCount: i32): Float64Array {
  const curve = synth.bank.patch.shapes[index].curves[stage];
  curve.kind = kind;
  if (levelCount > 0 && levelCount !== curve.levels.length) curve.levels = new Float64Array(levelCount);
  return curve.levels;
}

export function setFilter(
  synth: Synth,
  type: FilterType,
  stageCount: i32,
  hasEqualStages: boolean,
  Q: f64,
  gainDecibels: f64,
): void {
  const wanted = synth.bank.patch.filter.wanted;
  wanted.type = type;
  wanted.stageCount = stageCount;
  wanted.hasEqualStages = hasEqualStages;
  wanted.Q = Q;
  wanted.gainDecibels = gainDecibels;
}

/** The drive is in decibels. */
export function setLadder(synth: Synth, resonance: f64, drive: f64): void {
  const filter = synth.bank.patch.filter;
  filter.wanted.type = FilterType.ladder;
  filter.wanted.stageCount = 1;
  filter.wanted.hasEqualStages = false;
  filter.wanted.gainDecibels = 0;
  filter.wantedResonance = resonance;
  filter.wantedDrive = drive;
}

export function removeFilter(synth: Synth): void {
  synth.bank.patch.filter.wanted.stageCount = 0;
}

export function setSweep(synth: Synth, octaves: f64, keyTracking: f64, exponent: f64): void {
  synth.bank.patch.filter.setSweep(octaves, keyTracking, exponent);
}

export function setLfo(
  synth: Synth,
  index: i32,
  type: LfoType,
  hertz: f64,
  beats: f64,
  phaseCycles: f64,
  delaySeconds: f64,
  retriggers: boolean,
): void {
  const lfo = synth.bank.patch.routing.lfos[index];
  lfo.type = type;
  lfo.step = hertz / lfo.sampleRate;
  lfo.beats = beats;
  lfo.phaseCycles = phaseCycles;
  lfo.delayFrames = delaySeconds * lfo.sampleRate;
  lfo.retriggers = retriggers;
}

/** At the next frame, a transport stands at so many beats. */
export function locate(synth: Synth, beats: f64): void {
  if (synth.bank.patch.routing.locate(beats)) synth.bank.followPatch();
}

/** Write the degrees' cents into the result, and call `followTuning`. */
export function setTuning(synth: Synth, degreeCount: i32, root: f64): Float64Array {
  const tuning = synth.keyboard.tuning;
  tuning.root = root;
  if (degreeCount !== tuning.cents.length) tuning.cents = new Float64Array(degreeCount);
  return tuning.cents;
}

export function followTuning(synth: Synth): void {
  synth.keyboard.followTuning();
}

export function setBase(synth: Synth, target: Target, value: f64): void {
  synth.bank.patch.routing.bases[target] = value;
}

export function clearRoutes(synth: Synth): void {
  synth.bank.patch.routing.clearRoutes();
}

export function addRoute(synth: Synth, from: Source, via: Source, to: Target, amount: f64): void {
  synth.bank.patch.routing.addRoute(from, via, to, amount);
}

export function followPatch(synth: Synth, isPlucked: boolean): void {
  synth.bank.isPlucked = isPlucked;
  synth.bank.followPatch();
}

/** Has a jump at the start of the next chunk's params eased, as it comes from a setting. */
export function expectJumps(synth: Synth): void {
  synth.bank.params.wereSet = true;
}

export function isSounding(synth: Synth): boolean {
  return synth.bank.busyCount > 0;
}

export function renderSynth(synth: Synth, moving: i32, now: f64, frames: i32): void {
  synth.bank.movingParams = moving;
  synth.render(now, frames);
}
