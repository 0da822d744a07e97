// An oscillator with a second one that moves its phase, its frequency or its level.
//
// Both run at four times the rate, and a modulator that is not a sine is first filtered down to the audible band. But
// the sidebands of a sine modulator are known, and most notes need far less. Those run at the lowest rate that holds
// their sidebands, as does a low sine under the other two couplings, and fade from one rate to another over a chunk.
import { Drive } from '../controls/drive.ts';
import { ORIGIN, Signal } from '../controls/signal.ts';
import { type Engine, Span } from '../engines/engine.ts';
import { CUSTOM, SINE } from '../engines/waves.ts';
import { CHUNK_FRAMES, MAX_FACTOR, MAX_SPAN } from '../limits.ts';
import { Bus, ROUNDING } from '../loops/arguments.ts';
import { swing } from '../loops/controls.ts';
import { addScaled, clear } from '../loops/waves.ts';
import { clamp, pow, TURN, wrap } from '../math/functions.ts';
import { scratchFloats } from '../math/scratch.ts';
import { f32, type f64, type i32, max } from '../math/types.ts';
import type { Decimator } from './decimator.ts';
import { DriftFilter } from './drift-filter.ts';
import { type Design, Oscillator } from './oscillator.ts';
import { Meaning, UPSAMPLER_REACH, Upsampler } from './upsampler.ts';

export const enum Coupling {
  phase,
  /** The index is then the swing over the pitch. */
  frequency,
  /** The index is then the depth, up to 1, of a gain that rests at a half. */
  amplitude,
}

/** In cycles for each plain frame: the decimator passes all below the first, and nothing above the second. */
const PASSBAND = 0.4;
const STOPBAND = 0.6;
/** A saw's or a square's edges are found exactly under a modulator of up to this pitch. */
const EXACT_EDGES = 0.1;
/** Under Tone's FM or AM, a sine that stays below this pitch needs only twice the rate, whatever the modulator's wave. */
const LOW_PITCH = 0.05;
/** The rate falls only with this much room to spare, so that a note on the border does not keep changing. */
const HYSTERESIS = 1.1;
/** The drift filter's corner: this share of the pitch, within these bounds in Hz. */
const DRIFT_SHARE = 1.0 / 12;
const LEAST_DRIFT_HZ = 1.0;
const MOST_DRIFT_HZ = 24.0;

/** What the modulator plays, and what it does to the carrier. It is scratch space. */
export class FmDrive extends Drive {
  readonly modulator: Drive = new Drive();
  readonly index: Signal = new Signal();
  coupling: Coupling = Coupling.phase;
  /** By how many frames the modulator starts behind. */
  delayFrames: f64 = 0;
}

const span = new Span();
const upsampler = new Upsampler();
const raisedModulator = new Drive();
const raisedIndex = new Signal();
const swung = new Signal();
const modulation = scratchFloats(MAX_SPAN);
const modulationBus = new Bus(modulation, modulation);
const atOldRate = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));
const atNewRate = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));

/** Whether an engine's wave is odd about the start of its note, as a sine is. */
function isOdd(engine: Engine, drive: Drive): boolean {
  const timbre = engine.timbre;
  const wave = timbre.wave;
  const isLopsided = wave.isPaired && !(drive.duty.isStill && drive.duty.scale === 0.5);
  const isPlain = timbre.count === 1 && drive.phase.isZero && drive.leakHz === 0 && !drive.isSynced;
  return isPlain && !timbre.isRandom && wave !== CUSTOM && !wave.isImpulses && !isLopsided;
}

/** Its drive must be an `FmDrive`. */
export class FmPair extends Oscillator {
  modulator!: Oscillator;
  /** The factor of the last chunk, or 0 before the first. */
  private lastFactor: i32 = 0;
  /** It is set at the note's start, so that a new delay cannot click. NaN until then. */
  private delayCycles: f64 = 0;
  /** The sidebands that matter at an index, which is kept as they take long to work out. */
  private sidebands: f64 = 0;
  private sidebandsIndex: f64 = -1;
  /** For each side. They run from the first chunk of a note that needs them. */
  private readonly driftFilters: DriftFilter[] = [new DriftFilter(), new DriftFilter()];
  private mayDrift: boolean = false;

  constructor(carrier: Design, modulator: Design) {
    super(carrier, MAX_FACTOR, 0);
    this.modulator = new Oscillator(modulator, MAX_FACTOR, this.engine.reachFrames);
    // If either is late then both are, so that the timbre does not depend on how a note reached its pitch.
    this.lateFrames = max(this.lateFrames, this.modulator.lateFrames);
    this.reachFrames = this.modulator.engine.reachFrames + UPSAMPLER_REACH + this.lateFrames;
  }

  override start(offsetFrames: f64): void {
    super.start(offsetFrames);
    this.modulator.start(offsetFrames);
    this.lastFactor = 0;
    this.delayCycles = Number.NaN;
    this.mayDrift = false;
    for (let side = 0; side < 2; side++) this.driftFilters[side].clear();
  }

  override inherit(other: Oscillator): void {
    super.inherit(other);
    if (!(other instanceof FmPair)) return;
    const pair = other as FmPair;
    this.modulator.inherit(pair.modulator);
    this.delayCycles = pair.delayCycles;
    this.mayDrift = pair.mayDrift;
    for (let side = 0; side < 2; side++) this.driftFilters[side].copy(pair.driftFilters[side]);
  }

  override render(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    super.render(drive, out, sides, from, to);
    const fm = drive as FmDrive;
    // Tone's kinds of modulation keep their offsets, as Tone's own do.
    if (fm.coupling !== Coupling.phase || this.engine.keepsDc) return;
    const pitch = Math.abs(fm.step.at(to - 1));
    const sampleRate = (this.decimator as Decimator).sampleRate;
    const corner = clamp(DRIFT_SHARE * pitch, LEAST_DRIFT_HZ / sampleRate, MOST_DRIFT_HZ / sampleRate);
    this.mayDrift = this.mayDrift || this.reachesZero(fm, pitch, Math.abs(fm.modulator.step.at(to - 1)), corner);
    for (let side = 0; side < sides && this.mayDrift; side++)
      this.driftFilters[side].run(out.side(side), to - from, corner);
  }

  /** Whether a sideband may lie below the corner. Those of an odd wave that moves another at a whole ratio cancel there. */
  private reachesZero(fm: FmDrive, pitch: f64, rate: f64, corner: f64): boolean {
    const carrier = this.engine;
    const modulator = this.modulator.engine;
    const isWhole = Math.abs(wrap(rate < pitch ? pitch / rate : rate / pitch)) < 1e-9;
    if (isWhole && isOdd(carrier, fm) && isOdd(modulator, fm.modulator)) return false;
    const isPure = carrier.timbre.wave === SINE && !fm.isSynced && carrier.timbre.count + modulator.timbre.count === 2;
    return !isPure || Math.abs(wrap(pitch / rate)) * rate < corner;
  }

  protected override drawAtOwnRate(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    const fm = drive as FmDrive;
    const frames = to - from;
    if (Number.isNaN(this.delayCycles)) this.delayCycles = fm.delayFrames * fm.modulator.step.at(from);
    fm.modulator.phase.hold(this.modulator.engine.timbre.phaseCycles - this.delayCycles);
    const before = this.lastFactor;
    let factor = this.factorFor(fm, 1);
    if (factor < before) factor = this.factorFor(fm, HYSTERESIS) < before ? factor : before;
    this.lastFactor = factor;
    if (factor === before || before === 0) {
      this.drawAt(factor, fm, out, sides, from, to, false);
      return;
    }
    this.drawAt(before, fm, atOldRate, sides, from, to, true);
    this.drawAt(factor, fm, atNewRate, sides, from, to, false);
    for (let side = 0; side < sides; side++) {
      clear(out.side(side), frames);
      addScaled(out.side(side), 0, atOldRate.side(side), 0, frames, 1, -1.0 / frames);
      addScaled(out.side(side), 0, atNewRate.side(side), 0, frames, 0, 1.0 / frames);
    }
  }

  /** The lowest factor at which aliases stay below -120 dB, with every pitch `headroom` times as high as it is. */
  private factorFor(fm: FmDrive, headroom: f64): i32 {
    const carrier = this.engine;
    const modulator = this.modulator.engine;
    const wave = carrier.timbre.wave;
    const isSine = modulator.timbre.wave === SINE && modulator.timbre.count === 1 && this.modulator.loudness === null;
    // At the plain rate a long kernel would read beyond the modulator's reach.
    const fits = modulator.reachFrames <= carrier.reachFrames + 2 * (this.decimator as Decimator).reachFrames;
    if (!fits || (fm.coupling === Coupling.phase ? !isSine : wave !== SINE)) return MAX_FACTOR;
    if (!carrier.canChangeRate(fm) || !modulator.canChangeRate(fm.modulator)) return MAX_FACTOR;
    const pitch = headroom * fm.step.peak * carrier.slots[carrier.timbre.count - 1].ratio;
    const index = fm.index.peak;
    if (fm.coupling !== Coupling.phase) {
      const highest = fm.coupling === Coupling.amplitude ? pitch : pitch * (1 + index);
      const isTame = !modulator.timbre.wave.isImpulses && fm.modulator.step.peak < PASSBAND && !fm.isSynced;
      return isTame && highest < LOW_PITCH ? 2 : MAX_FACTOR;
    }
    // An index that moves is a second modulator, and spreads the sidebands further.
    const rate = headroom * (fm.modulator.step.peak + (index > 0 ? fm.index.steepest / (TURN * index) : 0));
    if (wave.order === 1) return rate < EXACT_EDGES && pitch + index * rate < PASSBAND ? 1 : MAX_FACTOR;
    if (wave !== SINE) return MAX_FACTOR;
    // Beyond this order, the Bessel functions of the index are below 1e-6.
    if (index !== this.sidebandsIndex) this.sidebands = index + 5.8 * pow(index, 1.0 / 3) + 1.5;
    this.sidebandsIndex = index;
    const top = pitch + this.sidebands * rate;
    return top < PASSBAND ? 1 : top < 2 - STOPBAND && rate < 1 - PASSBAND ? 2 : MAX_FACTOR;
  }

  private drawAt(factor: i32, fm: FmDrive, out: Bus, sides: i32, from: i32, to: i32, isRepeated: boolean): void {
    const frames = to - from;
    const filterFrames = factor > 1 ? (this.decimator as Decimator).reachFrames : 0;
    // A sine has no edges to look for beyond the frames that are drawn.
    const isPlainSine = this.engine.canRedraw && this.engine.timbre.wave === SINE && !fm.isSynced;
    const needsLess = fm.coupling === Coupling.amplitude || (fm.coupling === Coupling.phase && isPlainSine);
    const margin = factor * (needsLess && this.lateFrames === 0 ? filterFrames : this.engine.reachFrames);
    const first = (factor > 1 ? 0 : from) - margin;
    const end = first + factor * frames + 2 * margin;
    ROUNDING.isExact = !this.engine.canRedraw;
    this.drawModulation(factor, fm, from, to, margin, isRepeated);
    ROUNDING.isExact = false;

    if (factor === 1) {
      const phase = fm.phase.scale;
      swing(
        fm.phase.open(first, end),
        phase,
        fm.index.scale / TURN,
        fm.index.values,
        modulation,
        ORIGIN + first,
        ORIGIN + end,
      );
      this.engine.render(fm, span.set(from, to, 0, 1, sides, isRepeated), out);
      fm.phase.hold(phase);
      return;
    }
    const raised = this.raise(fm, factor, from, to);
    upsampler.aim(factor, from - this.lateFrames, to - this.lateFrames, this.engine.reachFrames);
    upsampler.raise(raisedIndex, fm.index, Meaning.instant);
    if (fm.coupling === Coupling.phase) {
      swing(
        raised.phase.open(first, end),
        fm.phase.scale,
        raisedIndex.scale / TURN,
        raisedIndex.values,
        modulation,
        ORIGIN + first,
        ORIGIN + end,
      );
    } else if (fm.coupling === Coupling.frequency) {
      swing(swung.open(first, end), 1, raisedIndex.scale, raisedIndex.values, modulation, ORIGIN + first, ORIGIN + end);
      raised.step.setProduct(raised.step, swung, first, end);
    }
    const wave = this.drawRaised(raised, factor, sides, frames, isRepeated);
    for (let side = 0; side < sides && fm.coupling === Coupling.amplitude; side++) {
      const samples = wave.side(side);
      const depths = raisedIndex.values;
      const scale = raisedIndex.scale;
      const lead = factor * filterFrames;
      for (let i = -lead; i < factor * frames + lead; i++) {
        const depth = scale * depths[ORIGIN + i];
        samples[lead + i] *= f32(0.5 + 0.5 * (depth < 1 ? depth : 1.0) * modulation[margin + i]);
      }
    }
    this.lower(wave, out, factor, sides, frames);
  }

  /** Fills `modulation` with a chunk at a multiple of the rate, and `margin` of those frames on either side. */
  private drawModulation(factor: i32, fm: FmDrive, from: i32, to: i32, margin: i32, isRepeated: boolean): void {
    const engine = this.modulator.engine;
    if (factor === 1) {
      engine.render(fm.modulator, span.set(from, to, margin, 1, 1, isRepeated), modulationBus);
      return;
    }
    const decimator = this.decimator as Decimator;
    const frames = factor * (to - from);
    const isFiltered = engine.timbre.wave !== SINE;
    // An engine that cannot redraw needs the same span each time.
    const extra = isFiltered || !engine.canRedraw ? factor * decimator.reachFrames : 0;
    upsampler.aim(factor, from - this.lateFrames, to - this.lateFrames, engine.reachFrames);
    upsampler.raiseDrive(raisedModulator, fm.modulator);
    engine.render(raisedModulator, span.set(0, frames, margin + extra, factor, 1, isRepeated), modulationBus);
    if (isFiltered)
      decimator.run(modulation, frames + 2 * margin, modulation, factor, 1, this.modulator.gainAtRate(factor));
    else if (extra > 0) modulation.copyWithin(0, extra, extra + frames + 2 * margin);

    const loudness = this.modulator.loudness;
    if (loudness === null) return;
    for (let i = 0, frame = from, gain = 0.0; i < frames + 2 * margin; i++) {
      if (frame < to && (i === 0 || i >= margin + factor * (frame - from)))
        gain = loudness.gainAt(fm.modulator, engine.timbre, frame++);
      modulation[i] *= f32(Math.fround(gain));
    }
  }
}
