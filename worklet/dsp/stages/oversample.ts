// Runs an engine at two or four times the rate, so that sidebands past Nyquist are filtered out instead of folding back.
import type { Controls } from '../core/controls.ts';
import type { Engine } from '../core/engine.ts';
import { framesOfOneLeak } from '../core/leak.ts';
import { CHUNK_FRAMES, NYQUIST } from '../core/limits.ts';
import type { Unison } from '../core/placement.ts';
import type { WaveType } from '../core/waves.ts';
import type { Wavetable } from '../core/wavetable.ts';
import type { Settings } from '../options/oscillator.ts';
import { Decimator } from './decimator.ts';
import type { Modulator } from './modulator.ts';
import { Pitch } from './pitch.ts';
import { RaisedEngine, raisedChunk } from './raised-engine.ts';
import { UPSAMPLER_REACH } from './upsampler.ts';

const GATE_FRAMES = 32;
const [LEFT, RIGHT] = [raisedChunk(), raisedChunk()];
const OUTPUTS = [[LEFT], [LEFT, RIGHT]];

export class OversampleStage implements Engine {
  readonly latencyFrames: number;
  readonly futureFrames = 0;
  startOffsetFrames = 0;
  private readonly raised: RaisedEngine;
  private readonly modulator: Modulator | undefined;
  private readonly factor: number;
  private readonly decimator: Decimator;
  private readonly pitch: Pitch;
  /** From 0, in silence, up to `GATE_FRAMES`. It is -1 before a note's first frame. */
  private openFrames = -1;

  /** `engine` was made for `factor` times the sample rate. */
  constructor(engine: Engine, sampleRate: number, factor: number, settings: Settings, modulator?: Modulator) {
    this.raised = new RaisedEngine(engine, factor, settings);
    this.modulator = modulator;
    this.factor = factor;
    this.decimator = new Decimator(sampleRate, factor);
    this.pitch = new Pitch(sampleRate);
    const { reachFrames } = this.decimator;
    const margin = reachFrames + this.raised.futureFrames;
    const furthest = modulator && !modulator.raised.engine.preview ? margin + reachFrames : engine.preview ? 0 : margin;
    this.latencyFrames = furthest > 0 ? furthest + UPSAMPLER_REACH : 0;
    this.raised.setSpan(reachFrames, this.latencyFrames);
    modulator?.setSpan(margin, this.latencyFrames);
    this.start();
  }

  start(): void {
    this.raised.start(this.startOffsetFrames);
    this.modulator?.start(this.startOffsetFrames);
    this.openFrames = -1;
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.raised.engine.setWave(type, wavetable);
    this.raised.setGain(type);
  }

  setUnison(unison: Unison): void {
    this.raised.engine.setUnison(unison);
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const { raised, modulator, decimator, pitch } = this;
    const sides = Math.min(2, outputs.length);
    for (let at = from, frames = 0; at < to; at += frames) {
      frames = framesOfOneLeak(controls.leak, at, Math.min(CHUNK_FRAMES, to - at));
      modulator?.render(at, frames);
      raised.raise(controls, at, frames);
      pitch.read(controls, at, frames);
      // FM may pass through Nyquist, but a pitch that rests there or above is silent, as without this stage.
      const rests = raised.controls.frequency.length === 1 && raised.controls.detune.length === 1;
      const isSilent = rests && Math.abs(pitch.step) >= NYQUIST;
      if (this.openFrames < 0) this.openFrames = isSilent ? 0 : GATE_FRAMES;
      modulator?.move(raised.controls, decimator.reachFrames, frames);
      raised.render(OUTPUTS[sides - 1], frames);
      for (let side = 0; side < sides; side++) {
        modulator?.scale(OUTPUTS[1][side], decimator.reachFrames, frames);
        decimator.run(OUTPUTS[1][side], this.factor, raised.gain, outputs[side], at, frames);
      }
      if (isSilent || this.openFrames < GATE_FRAMES) this.gate(outputs, sides, isSilent, at, frames);
    }
  }

  private gate(outputs: readonly Float32Array[], sides: number, isSilent: boolean, at: number, frames: number): void {
    for (let i = at; i < at + frames; i++) {
      this.openFrames = Math.max(0, Math.min(GATE_FRAMES, this.openFrames + (isSilent ? -1 : 1)));
      const x = this.openFrames / GATE_FRAMES;
      for (let side = 0; side < sides; side++) outputs[side][i] *= x * x * (3 - 2 * x);
    }
  }
}
