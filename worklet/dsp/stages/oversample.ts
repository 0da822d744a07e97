// Runs an engine at two or four times the rate, so that sidebands past Nyquist are filtered out instead of folding back.
// The engine runs ahead by half the decimator, so a steady wave is on time and only the controls are late.
import { type Controls, createControls, MAX_CENTS } from '../core/controls.ts';
import { type Engine, indexIn } from '../core/engine.ts';
import { framesOfOneLeak } from '../core/leak.ts';
import { CHUNK_FRAMES, MAX_CYCLES, NYQUIST } from '../core/limits.ts';
import type { Unison } from '../core/placement.ts';
import { WAVES, type WaveType } from '../core/waves.ts';
import type { Wavetable } from '../core/wavetable.ts';
import type { Settings } from '../options/oscillator.ts';
import { Decimator, MOST_FACTOR } from './decimator.ts';
import { PhaseDebt } from './phase-debt.ts';
import { Pitch } from './pitch.ts';
import { UPSAMPLER_LAG_FRAMES, Upsampler } from './upsampler.ts';

const GATE_FRAMES = 32;
const raised = () => new Float32Array(CHUNK_FRAMES * MOST_FACTOR);
/** Shared, as only one engine renders at a time. */
const [FREQUENCY, DETUNE, DUTY, PHASE, MASTER, SYNC, SHIFTED, LEFT, RIGHT] = Array.from({ length: 9 }, raised);
const OUTPUTS = [[LEFT], [LEFT, RIGHT]];
const DISCARDED = new Float32Array(CHUNK_FRAMES);
const ONE_SHIFTED = new Float32Array(1);
const inner = createControls();
const UNPLUGGED = inner.syncInput;

export class OversampleStage implements Engine {
  startOffsetFrames = 0;
  private readonly engine: Engine;
  private readonly factor: number;
  private readonly frequency: Upsampler;
  private readonly detune: Upsampler;
  private readonly duty: Upsampler;
  private readonly phase: Upsampler;
  private readonly master: Upsampler;
  private readonly sync: Upsampler;
  private readonly decimators: Decimator[];
  private readonly pitch: Pitch;
  private readonly debt: PhaseDebt;
  private readonly lagFrames: number;
  private readonly isShape: boolean;
  /** An impulse has the area of one frame, and the engine's frames are shorter. */
  private gain = 1;
  private isNew = true;
  private isSilent = false;
  /** From 0, in silence, up to `GATE_FRAMES`. */
  private openFrames = 0;

  /** `engine` was made for `factor` times the sample rate. */
  constructor(engine: Engine, sampleRate: number, factor: number, settings: Settings) {
    const hz = { fallback: 0, most: 1e9 };
    this.engine = engine;
    this.factor = factor;
    this.frequency = new Upsampler(factor, hz, FREQUENCY);
    this.detune = new Upsampler(factor, { fallback: 0, most: MAX_CENTS }, DETUNE);
    this.duty = new Upsampler(factor, { fallback: 0.5, most: 4 }, DUTY);
    this.phase = new Upsampler(factor, { fallback: 0, most: MAX_CYCLES, isPhase: true }, PHASE);
    this.master = new Upsampler(factor, hz, MASTER);
    this.sync = new Upsampler(factor, hz, SYNC);
    this.decimators = [new Decimator(sampleRate, factor), new Decimator(sampleRate, factor)];
    this.lagFrames = UPSAMPLER_LAG_FRAMES + this.decimators[0].leadFrames;
    this.pitch = new Pitch(sampleRate);
    // A sum of steps is half a frame late, and the engine's frames are shorter.
    this.debt = new PhaseDebt(sampleRate, this.lagFrames - 0.5 + 0.5 / factor);
    this.isShape = settings.engine === 'delay-loop' && settings.loop.excitation === 'shape';
    this.setGain(settings.type);
  }

  get latencyFrames(): number {
    return this.lagFrames + Math.round(this.engine.latencyFrames / this.factor);
  }

  start(): void {
    this.engine.startOffsetFrames = this.startOffsetFrames * this.factor;
    this.engine.start();
    this.isNew = true;
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.engine.setWave(type, wavetable);
    this.setGain(type);
  }

  setUnison(unison: Unison): void {
    this.engine.setUnison(unison);
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const sides = Math.min(2, outputs.length);
    if (this.isNew && from < to) this.runAhead(controls, from, sides);
    for (let at = from, frames = 0; at < to; at += frames) {
      frames = framesOfOneLeak(controls.leak, at, Math.min(CHUNK_FRAMES, to - at));
      this.raise(controls, at, frames);
      this.shiftPhase(controls, at, frames);
      this.engine.render(inner, OUTPUTS[sides - 1], 0, frames * this.factor);
      for (let side = 0; side < sides; side++)
        this.decimators[side].run(OUTPUTS[1][side], this.gain, outputs[side], at, frames);
      if (this.isSilent || this.openFrames < GATE_FRAMES) this.gate(outputs, sides, at, frames);
    }
  }

  private gate(outputs: readonly Float32Array[], sides: number, at: number, frames: number): void {
    for (let i = at; i < at + frames; i++) {
      this.openFrames = Math.max(0, Math.min(GATE_FRAMES, this.openFrames + (this.isSilent ? -1 : 1)));
      const x = this.openFrames / GATE_FRAMES;
      for (let side = 0; side < sides; side++) outputs[side][i] *= x * x * (3 - 2 * x);
    }
  }

  private setGain(type: WaveType): void {
    const { order, trains } = WAVES[type];
    this.gain = order === 0 && trains.length > 0 && !this.isShape ? this.factor : 1;
  }

  /** Plays the first frame's controls for as long as the decimator looks ahead. */
  private runAhead(controls: Controls, at: number, sides: number): void {
    const { leadFrames } = this.decimators[0];
    this.isNew = false;
    this.frequency.start();
    this.detune.start();
    this.duty.start();
    this.phase.start();
    this.master.start();
    this.sync.start();
    this.raise(controls, at, 1);
    this.openFrames = this.isSilent ? 0 : GATE_FRAMES;
    this.debt.step = this.pitch.step;
    this.debt.start();
    this.engine.render(inner, OUTPUTS[sides - 1], 0, leadFrames * this.factor);
    for (let side = 0; side < sides; side++) {
      this.decimators[side].clear();
      this.decimators[side].run(OUTPUTS[1][side], this.gain, DISCARDED, 0, leadFrames);
    }
  }

  private raise(controls: Controls, at: number, frames: number): void {
    const { frequency, detune, duty, phase, master, sync, pitch } = this;
    const isPlugged = controls.syncInput.length > 0;
    frequency.read(controls.frequency, at, frames);
    detune.read(controls.detune, at, frames);
    duty.read(controls.duty, at, frames);
    phase.read(controls.phase, at, frames);
    master.read(controls.hardSyncFrequency, at, frames);
    if (isPlugged) sync.read(controls.syncInput, at, frames);
    else sync.start();
    pitch.read(controls, at, frames);
    // FM may pass through Nyquist, but a pitch that rests there or above is silent, as without this stage.
    const rests = frequency.output.length === 1 && detune.output.length === 1;
    this.isSilent = rests && Math.abs(pitch.step) >= NYQUIST;
    inner.frequency = frequency.output;
    inner.detune = detune.output;
    inner.duty = duty.output;
    inner.phase = phase.output;
    inner.hardSyncFrequency = master.output;
    inner.syncInput = isPlugged ? sync.output : UNPLUGGED;
    inner.leak[0] = controls.leak[indexIn(controls.leak, at)];
  }

  private shiftPhase(controls: Controls, at: number, frames: number): void {
    const { debt, pitch, factor } = this;
    const { phase } = inner;
    const masters = controls.hardSyncFrequency;
    let moves = phase.length > 1;
    pitch.spread(frames);
    for (let i = 0, to = 0; i < frames; i++) {
      const before = debt.paid;
      // Under sync, a shifted phase would be another wave.
      const isSynced = controls.syncInput.length > 0 || masters[indexIn(masters, at + i)] > 0;
      debt.step = isSynced ? debt.firstStep : pitch.steps[i];
      debt.advance();
      const rise = debt.paid - before - Math.round(debt.paid - before);
      moves ||= rise !== 0;
      for (let point = 0; point < factor; point++, to++)
        SHIFTED[to] = phase[indexIn(phase, to)] + before + (rise * point) / factor;
    }
    ONE_SHIFTED[0] = SHIFTED[0];
    inner.phase = moves ? SHIFTED : ONE_SHIFTED;
  }
}
