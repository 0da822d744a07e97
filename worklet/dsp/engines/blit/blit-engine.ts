// The default engine: it brings the params into the memory, and the wave out of it.
import type { Controls } from '../../core/controls.ts';
import type { Engine } from '../../core/engine.ts';
import { CHUNK_FRAMES } from '../../core/limits.ts';
import { CENTS, DUTY, HERTZ, ParamWindow, PHASE } from '../../core/param-window.ts';
import type { Unison } from '../../core/placement.ts';
import type { WaveType } from '../../core/waves.ts';
import type { Wavetable } from '../../core/wavetable.ts';
import type { Settings } from '../../options/oscillator.ts';
import { compiled } from '../../simd/index.ts';
import { MAX_HISTORY, TRACK_SPAN, WAVE_STRIDE } from '../../simd/layout.ts';
import type { Lease } from '../../simd/lease.ts';
import { copyWave, openOutlets, reserveDoubles, reserveWaves } from '../../simd/memory.ts';
import { ParamLoader } from '../../simd/param-loader.ts';
import { copy, set, setInt } from '../../simd/portable.ts';
import { startOscillator } from './oscillator.ts';
import { Form, Oscillator } from './records.ts';
import { Input, renderEngine, signalOf, trackOf } from './render-engine.ts';
import './script-tasks.ts';
import { Kind, startTrack } from './track.ts';
import { Waveform } from './waveform.ts';

/** By `Input`. */
const KINDS = [Kind.duty, Kind.offset, Kind.ratio, Kind.offset, Kind.ratio];
const PARAM_KINDS = [DUTY, PHASE, CENTS, HERTZ, undefined, HERTZ, HERTZ];
const BUFFERS = KINDS.map(() => reserveDoubles(2 * TRACK_SPAN) + MAX_HISTORY);
const LOADERS = Array.from({ length: Input.count }, () => new ParamLoader());
const OUTPUT = openOutlets(reserveWaves(2));
const SILENCE = new Float32Array(1);

export class BlitEngine implements Engine {
  readonly latencyFrames = 0;
  startOffsetFrames = 0;
  readonly futureFrames: number;
  /** By `Input`. There are none if the controls bring their own future. */
  private readonly windows: (ParamWindow | undefined)[];
  private readonly saved: number;
  private readonly waveform: Waveform;
  private readonly at: number;

  constructor(sampleRate: number, settings: Settings, lease: Lease, guesses: boolean) {
    this.waveform = new Waveform(sampleRate, settings, lease);
    this.at = lease.take(trackOf(0, KINDS.length));
    this.saved = guesses ? 0 : lease.take(trackOf(0, KINDS.length));
    this.futureFrames = this.waveform.historyFrames;
    this.windows = guesses ? PARAM_KINDS.map((kind) => kind && new ParamWindow(kind, 0, this.futureFrames)) : [];
    this.start();
  }

  start(): void {
    const { at, waveform } = this;
    startOscillator(at, waveform.at);
    for (const window of this.windows) window?.start();
    for (let i = 0; i < KINDS.length; i++) startTrack(trackOf(at, i), KINDS[i], BUFFERS[i], waveform.historyFrames);
    setInt(at + Oscillator.duty, trackOf(at, Input.duty));
    setInt(at + Oscillator.phase, trackOf(at, Input.phase));
    setInt(at + Oscillator.leak, signalOf(at, Input.leak));
    set(at + Oscillator.startOffsetFrames, this.startOffsetFrames);
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.waveform.setWave(type, wavetable);
  }

  setUnison(unison: Unison): void {
    this.waveform.setUnison(unison);
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const sides = outputs.length > 1 ? 2 : 1;
    const render = (compiled as { renderEngine?: typeof renderEngine } | undefined)?.renderEngine ?? renderEngine;
    const isPlugged = controls.syncInput.length > 0;
    setInt(this.waveform.at + Form.sides, sides);
    for (let at = from; at < to; at += CHUNK_FRAMES) {
      const frames = Math.min(CHUNK_FRAMES, to - at);
      this.load(Input.duty, controls.duty, at, frames);
      this.load(Input.phase, controls.phase, at, frames);
      this.load(Input.detune, controls.detune, at, frames);
      this.load(Input.syncInput, isPlugged ? controls.syncInput : SILENCE, at, frames);
      this.load(Input.frequency, controls.frequency, at, frames);
      this.load(Input.master, controls.hardSyncFrequency, at, frames);
      LOADERS[Input.leak].load(signalOf(this.at, Input.leak), controls.leak, at, frames);
      render(this.at, OUTPUT, frames, controls.syncInput.length);
      for (let side = 0; side < sides; side++) copyWave(OUTPUT + side * WAVE_STRIDE, outputs[side], at, frames);
    }
  }

  preview(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    copy(this.saved, this.at, trackOf(0, KINDS.length));
    this.render(controls, outputs, from, to);
    copy(this.at, this.saved, trackOf(0, KINDS.length));
  }

  private load(input: number, values: Float32Array, from: number, frames: number): void {
    const window = this.windows[input];
    const signal = signalOf(this.at, input);
    window?.read(values, from, frames);
    if (window) LOADERS[input].loadWindow(signal, window, frames, this.futureFrames);
    else LOADERS[input].load(signal, values, from, frames + this.futureFrames);
  }
}
