// An oscillator with a second one that moves its phase, its frequency or its level.
//
// Both run at the rate that `FmRates` chooses, and fade from one rate to another over a chunk. At a raised rate, a
// modulator that is not a sine is first filtered down to the audible band.
import { Drive } from '../controls/drive.ts';
import { ORIGIN, Signal } from '../controls/signal.ts';
import { Span } from '../engines/engine.ts';
import { SINE } from '../engines/waves.ts';
import { CHUNK_FRAMES, MAX_FACTOR, MAX_SPAN } from '../limits.ts';
import { Bus, ROUNDING } from '../loops/arguments.ts';
import { swing } from '../loops/controls.ts';
import { addScaled, clear } from '../loops/waves.ts';
import { TURN } from '../math/functions.ts';
import { scratchFloats } from '../math/scratch.ts';
import { f32, type f64, type i32, max } from '../math/types.ts';
import type { Decimator } from './decimator.ts';
import { FmDrift } from './fm-drift.ts';
import { Coupling, type FmDrive } from './fm-drive.ts';
import { FmRates } from './fm-rates.ts';
import { type Design, Oscillator } from './oscillator.ts';
import { Meaning, UPSAMPLER_REACH, Upsampler } from './upsampler.ts';

const span = new Span();
const upsampler = new Upsampler();
const raisedModulator = new Drive();
const raisedIndex = new Signal();
const swung = new Signal();
const modulation = scratchFloats(MAX_SPAN);
const modulationBus = new Bus(modulation, modulation);
const atOldRate = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));
const atNewRate = new Bus(scratchFloats(CHUNK_FRAMES), scratchFloats(CHUNK_FRAMES));

/** Its drive must be an `FmDrive`. */
export class FmPair extends Oscillator {
  modulator!: Oscillator;
  /** The factor of the last chunk, or 0 before the first. */
  private lastFactor: i32 = 0;
  /** It is set at the note's start, so that a new delay cannot click. NaN until then. */
  private delayCycles: f64 = 0;
  private readonly rates: FmRates = new FmRates();
  private readonly drift: FmDrift = new FmDrift();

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
    this.drift.clear();
  }

  override inherit(other: Oscillator): void {
    super.inherit(other);
    if (!(other instanceof FmPair)) return;
    const pair = other as FmPair;
    this.modulator.inherit(pair.modulator);
    this.delayCycles = pair.delayCycles;
    this.drift.copy(pair.drift);
  }

  override render(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    super.render(drive, out, sides, from, to);
    const fm = drive as FmDrive;
    // Tone's kinds of modulation keep their offsets, as Tone's own do.
    if (fm.coupling !== Coupling.phase || this.engine.keepsDc) return;
    const sampleRate = (this.decimator as Decimator).sampleRate;
    this.drift.follow(fm, this.engine, this.modulator.engine, sampleRate, to - 1);
    this.drift.remove(out, sides, to - from);
  }

  protected override drawAtOwnRate(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    const fm = drive as FmDrive;
    const frames = to - from;
    if (Number.isNaN(this.delayCycles)) this.delayCycles = fm.delayFrames * fm.modulator.step.at(from);
    fm.modulator.phase.hold(this.modulator.engine.timbre.phaseCycles - this.delayCycles);
    const before = this.lastFactor;
    const filterFrames = (this.decimator as Decimator).reachFrames;
    const factor = this.rates.choose(fm, this.engine, this.modulator, filterFrames, before);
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
