// An oscillator, as a node and a synth's voice both play it: an engine, at the plain rate or at a raised one, and then
// the 'power' amplitude mode.
//
// Oversampling filters out the sidebands past Nyquist that would otherwise fold back. The default engine draws the
// frames that the filter looks ahead to from predicted controls, and stays on time. Any other engine is given its
// controls late enough for all of them to be true.
import { Drive } from '../controls/drive.ts';
import { type Engine, type EngineMaker, Span } from '../engines/engine.ts';
import type { Timbre } from '../engines/timbre.ts';
import { MAX_SPAN, NYQUIST } from '../limits.ts';
import { Bus } from '../loops/arguments.ts';
import { scratchFloats } from '../math/scratch.ts';
import { f32, f64, type i32, max, min } from '../math/types.ts';
import { type Decimator, decimatorFor } from './decimator.ts';
import { Loudness, type Response } from './loudness.ts';
import { prepareUpsampler, UPSAMPLER_REACH, Upsampler } from './upsampler.ts';

const GATE_FRAMES = 32;

const span = new Span();
const upsampler = new Upsampler();
const raisedDrive = new Drive();
const raisedWave = new Bus(scratchFloats(MAX_SPAN), scratchFloats(MAX_SPAN));

/** The options that are fixed when an oscillator is made. Any number of oscillators share them. */
export class Design {
  /** Set for the 'power' amplitude mode. */
  response: Response | null = null;

  constructor(
    readonly sampleRate: f64,
    readonly maker: EngineMaker,
    readonly keepsDc: boolean,
    /** 1, 2 or 4. */
    readonly factor: i32,
  ) {}
}

export class Oscillator {
  readonly engine: Engine;
  readonly loudness: Loudness | null;
  /** How late it hears its drive, and how far around a chunk it reads that. */
  lateFrames: i32 = 0;
  reachFrames: i32 = 0;
  /** Null at the plain rate. */
  protected readonly decimator: Decimator | null;
  /** From 0, in silence, up to `GATE_FRAMES`. It is -1 before a note's first frame. */
  private openFrames: i32 = -1;

  /** A raised one can also draw `extraFrames` on either side of a chunk. */
  constructor(
    design: Design,
    protected readonly factor: i32,
    extraFrames: i32,
  ) {
    const response = design.response;
    const decimator = factor > 1 ? decimatorFor(design.sampleRate) : null;
    const marginFrames = decimator === null ? 0 : decimator.reachFrames + extraFrames;
    const engine = design.maker.createEngine(design.sampleRate, design.keepsDc, factor, marginFrames);
    this.engine = engine;
    this.decimator = decimator;
    this.loudness = response === null ? null : new Loudness(design.sampleRate, response);
    if (factor > 1 && !engine.canRedraw) this.lateFrames = marginFrames + UPSAMPLER_REACH;
    this.reachFrames = engine.reachFrames + (factor > 1 ? UPSAMPLER_REACH + this.lateFrames : 0);
    if (factor > 1) prepareUpsampler();
  }

  /** Begins again at phase zero, `offsetFrames` before the next chunk. */
  start(offsetFrames: f64): void {
    const loudness = this.loudness;
    this.engine.start(offsetFrames);
    this.openFrames = -1;
    if (loudness !== null) loudness.renew(false);
  }

  /** Takes effect at once, and keeps the phase. The engine must have room for the count. */
  change(timbre: Timbre): void {
    const loudness = this.loudness;
    if (loudness !== null) loudness.renew(timbre.wave === this.engine.timbre.wave);
    this.engine.change(timbre);
  }

  /** After `start`: goes on in the phase of an oscillator that it replaces. */
  inherit(other: Oscillator): void {
    this.engine.inherit(other.engine);
  }

  /** Writes frames `from` up to `to` of the drive's chunk to the start of the output. */
  render(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    const loudness = this.loudness;
    if (this.factor === 1) this.engine.render(drive, span.set(from, to, 0, 1, sides, false), out);
    else {
      this.drawAtOwnRate(drive, out, sides, from, to);
      this.gate(drive, out, sides, to - from);
    }
    if (loudness === null) return;
    for (let i = 0; i < to - from; i++) {
      const gain = f32(loudness.gainAt(drive, this.engine.timbre, from + i));
      for (let side = 0; side < sides; side++) out.side(side)[i] *= gain;
    }
  }

  /** An impulse has the area of one frame, and raised frames are shorter. */
  gainAtRate(factor: i32): f64 {
    return this.engine.makesImpulses && this.engine.timbre.wave.isImpulses ? factor : 1;
  }

  protected drawAtOwnRate(drive: Drive, out: Bus, sides: i32, from: i32, to: i32): void {
    const raised = this.raise(drive, this.factor, from, to);
    this.lower(this.drawRaised(raised, this.factor, sides, to - from, false), out, this.factor, sides, to - from);
  }

  // Oversampling's three steps. Each returns scratch space.

  protected raise(drive: Drive, factor: i32, from: i32, to: i32): Drive {
    upsampler.aim(factor, from - this.lateFrames, to - this.lateFrames, this.engine.reachFrames);
    upsampler.raiseDrive(raisedDrive, drive);
    return raisedDrive;
  }

  protected drawRaised(raised: Drive, factor: i32, sides: i32, frames: i32, isRepeated: boolean): Bus {
    const marginFrames = factor * (this.decimator as Decimator).reachFrames;
    this.engine.render(raised, span.set(0, factor * frames, marginFrames, factor, sides, isRepeated), raisedWave);
    return raisedWave;
  }

  protected lower(raised: Bus, out: Bus, factor: i32, sides: i32, frames: i32): void {
    for (let side = 0; side < sides; side++)
      (this.decimator as Decimator).run(
        out.side(side),
        frames,
        raised.side(side),
        factor,
        factor,
        this.gainAtRate(factor),
      );
  }

  /** FM may pass through Nyquist, but a pitch that rests there or above is silent, as at the plain rate. */
  private gate(drive: Drive, out: Bus, sides: i32, frames: i32): void {
    const isSilent = drive.step.isStill && Math.abs(drive.step.scale) >= NYQUIST;
    if (this.openFrames < 0) this.openFrames = isSilent ? 0 : GATE_FRAMES;
    for (let i = 0; i < frames && (isSilent || this.openFrames < GATE_FRAMES); i++) {
      this.openFrames = max(0, min(GATE_FRAMES, this.openFrames + (isSilent ? -1 : 1)));
      const x = f64(this.openFrames) / GATE_FRAMES;
      for (let side = 0; side < sides; side++) out.side(side)[i] *= f32(x * x * (3 - 2 * x));
    }
  }
}
