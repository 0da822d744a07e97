// The oscillator that moves another's phase, frequency or level, at four times the rate. Unless it is a sine, it is
// first filtered down to the audible band.
import { type Controls, createControls } from '../core/controls.ts';
import { indexIn } from '../core/engine.ts';
import { HERTZ } from '../core/param-window.ts';
import type { Unison } from '../core/placement.ts';
import type { WaveType } from '../core/waves.ts';
import type { Wavetable } from '../core/wavetable.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Coupling } from '../options/synth.ts';
import type { Lease } from '../simd/lease.ts';
import { Decimator, MOST_FACTOR as FACTOR } from './decimator.ts';
import type { EngineMaker } from './engine-maker.ts';
import { LoudnessStage } from './loudness.ts';
import { RaisedEngine, raisedChunk } from './raised-engine.ts';
import { Upsampler } from './upsampler.ts';

const [WAVE, DEPTHS, MOVED] = [raisedChunk(), raisedChunk(), raisedChunk()];
const OUTPUT = [WAVE];
const ONE_PHASE = new Float32Array(1);

export class Modulator {
  /** Its owner sets these before each render. */
  controls = createControls();
  depths: Float32Array = new Float32Array(1);
  coupling: Coupling = 'phase';
  delaySeconds = 0.5;
  readonly raised: RaisedEngine;
  private readonly filter: Decimator;
  private readonly isPower: boolean;
  private depth: Upsampler | undefined = undefined;
  private isSine = true;
  private carrierMargin = 0;
  /** From the note's start to the chunk, as far as it matters, and the chunk's length. */
  private ageFrames = 0;
  private frames = 0;
  private lateFrames = 0;
  /** Set at the note's start, so that a new delay cannot click. */
  private delayCycles = Number.NaN;

  constructor(maker: EngineMaker, sampleRate: number, settings: Settings, lease: Lease) {
    const rate = FACTOR * sampleRate;
    const bare = maker.create(rate, settings, lease, false);
    const responses = () => maker.responses(rate, { ...settings, oversample: 'none' });
    this.isPower = settings.amplitude === 'power';
    this.raised = new RaisedEngine(
      this.isPower ? new LoudnessStage(bare, rate, settings, responses(), lease) : bare,
      FACTOR,
      settings,
    );
    this.filter = new Decimator(sampleRate, FACTOR);
  }

  /** Readies it for a carrier that reads its controls so far on each side of a chunk. */
  setSpan(marginFrames: number, lateFrames: number): void {
    this.carrierMargin = marginFrames;
    this.lateFrames = lateFrames;
    this.raised.setSpan(marginFrames + this.filter.reachFrames, lateFrames);
    this.depth = new Upsampler(FACTOR, HERTZ, false, marginFrames + lateFrames);
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.raised.engine.setWave(type, wavetable);
    this.raised.setGain(type);
    this.isSine = type === 'sine';
  }

  setUnison(unison: Unison): void {
    this.raised.engine.setUnison(unison);
  }

  start(offsetFrames: number): void {
    this.raised.start(offsetFrames);
    this.depth?.start();
    this.ageFrames = 0;
    this.frames = 0;
    this.delayCycles = Number.NaN;
  }

  /** Renders a chunk and the carrier's margins. */
  render(at: number, frames: number): void {
    const { raised, filter, controls } = this;
    const count = FACTOR * (frames + 2 * this.carrierMargin);
    if (Number.isNaN(this.delayCycles))
      this.delayCycles = this.delaySeconds * controls.frequency[indexIn(controls.frequency, at)] || 0;
    this.ageFrames = Math.min(this.carrierMargin, this.ageFrames + this.frames);
    this.frames = frames;
    raised.raise(controls, at, frames);
    const { phase } = raised.controls;
    raised.controls.phase = phase.length > 1 ? phase : ONE_PHASE;
    for (let i = 0; i < phase.length; i++) raised.controls.phase[i] = phase[i] - this.delayCycles;
    raised.render(OUTPUT, frames);
    if (this.isSine) WAVE.copyWithin(0, FACTOR * filter.reachFrames, FACTOR * filter.reachFrames + count);
    else filter.run(WAVE, 1, this.isPower ? Math.sqrt(raised.gain) : raised.gain, WAVE, 0, count);
    this.depth?.read(this.depths, at, frames);
  }

  /** Moves the carrier's raised controls, which begin `marginFrames` before the chunk. */
  move(carrier: Controls, marginFrames: number, frames: number): void {
    if (this.coupling === 'amplitude' || !this.depth) return;
    const count = frames + marginFrames + this.carrierMargin;
    const depths = this.depth.raise(-marginFrames - this.lateFrames, count, DEPTHS);
    const isPhase = this.coupling === 'phase';
    const base = isPhase ? carrier.phase : carrier.frequency;
    for (let i = 0, at = FACTOR * (this.carrierMargin - marginFrames); i < FACTOR * count; i++) {
      // The carrier starts at phase zero only if its frequency holds until then.
      const waits = !isPhase && i < FACTOR * (marginFrames - this.ageFrames);
      const swing = waits ? 0 : depths[indexIn(depths, i)] * WAVE[at + i];
      MOVED[i] = isPhase ? base[indexIn(base, i)] + swing / (2 * Math.PI) : base[indexIn(base, i)] * (1 + swing);
    }
    if (isPhase) carrier.phase = MOVED;
    else carrier.frequency = MOVED;
  }

  /** Scales the carrier's raised wave. */
  scale(wave: Float32Array, marginFrames: number, frames: number): void {
    const count = this.coupling === 'amplitude' ? FACTOR * (frames + 2 * marginFrames) : 0;
    for (let i = 0, at = FACTOR * (this.carrierMargin - marginFrames); i < count; i++)
      wave[i] *= (1 + WAVE[at + i]) / 2;
  }
}
