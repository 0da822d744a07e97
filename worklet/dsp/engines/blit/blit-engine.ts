// The default engine: it brings the params into the memory, and the wave out of it.
import type { Controls } from '../../core/controls.ts';
import type { Engine } from '../../core/engine.ts';
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { Unison } from '../../core/placement.ts';
import type { WaveType } from '../../core/waves.ts';
import type { Wavetable } from '../../core/wavetable.ts';
import type { Settings } from '../../options/oscillator.ts';
import { compiled } from '../../simd/index.ts';
import { MAX_HISTORY, TRACK_SPAN, WAVE_STRIDE } from '../../simd/layout.ts';
import type { Lease } from '../../simd/lease.ts';
import { copyWave, openOutlets, reserveDoubles, reserveWaves } from '../../simd/memory.ts';
import { ParamLoader } from '../../simd/param-loader.ts';
import { getInt, set, setInt } from '../../simd/portable.ts';
import { lateFramesOf, startOscillator } from './oscillator.ts';
import { Form, Oscillator } from './records.ts';
import { Input, renderEngine, signalOf, trackOf } from './render-engine.ts';
import './script-tasks.ts';
import { Kind, startTrack } from './track.ts';
import { Waveform } from './waveform.ts';

/** By `Input`. */
const KINDS = [Kind.duty, Kind.offset, Kind.ratio, Kind.offset, Kind.ratio];
const BUFFERS = KINDS.map(() => reserveDoubles(2 * TRACK_SPAN) + MAX_HISTORY);
const LOADERS = Array.from({ length: Input.count }, () => new ParamLoader());
const OUTPUT = openOutlets(reserveWaves(2));
const SILENCE = new Float32Array(1);

export class BlitEngine implements Engine {
  startOffsetFrames = 0;
  private readonly waveform: Waveform;
  private readonly at: number;

  constructor(sampleRate: number, settings: Settings, lease: Lease) {
    this.waveform = new Waveform(sampleRate, settings, lease, true);
    this.at = lease.take(trackOf(0, KINDS.length));
    this.start();
  }

  /** A wave without edges is late only once it has been synced. */
  get latencyFrames(): number {
    const { at, wave } = this.waveform;
    const isSettled = getInt(this.at + Oscillator.version) === getInt(at + Form.version);
    return wave.trains.length > 0 ? lateFramesOf(at) : isSettled ? getInt(this.at + Oscillator.lagFrames) : 0;
  }

  start(): void {
    const { at, waveform } = this;
    startOscillator(at, waveform.at);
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
      this.load(Input.leak, controls.leak, at, frames);
      render(this.at, OUTPUT, frames, controls.syncInput.length);
      for (let side = 0; side < sides; side++) copyWave(OUTPUT + side * WAVE_STRIDE, outputs[side], at, frames);
    }
  }

  private load(input: number, values: Float32Array, from: number, frames: number): void {
    LOADERS[input].load(signalOf(this.at, input), values, from, frames);
  }
}
