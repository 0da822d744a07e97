// The 'power' amplitude mode: scales an engine to an RMS of 0.5 at any type, duty and pitch (Stilson and Smith,
// section 4, on amplitude). The power comes from the wave's Fourier series, not from listening to the output, so it
// is right from the first frame. It is worked out for every frame and then smoothed, so modulation does not alias.

import type { Controls } from '../core/controls.ts';
import { type Engine, indexIn } from '../core/engine.ts';
import { CHUNK_FRAMES } from '../core/limits.ts';
import type { Unison } from '../core/placement.ts';
import { RESPONSE_POINTS, type Responses } from '../core/response.ts';
import { TRIANGLE_MARGIN, WAVES, type Wave, type WaveType } from '../core/waves.ts';
import type { Wavetable } from '../core/wavetable.ts';
import { FADE_WIDTH, topWeight } from '../engines/series/train.ts';
import { Choice, chooseLevel } from '../engines/wavetable/table-choice.ts';
import { TableSet } from '../engines/wavetable/table-set.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';
import { reserveDoubles } from '../simd/memory.ts';
import { get, getInt, set } from '../simd/portable.ts';
import { Pitch } from './pitch.ts';

const TARGET_RMS = 0.5;
/** A wave with almost no power, such as a pulse of no width, is raised no more than this. */
const MAX_GAIN = 48;
const HIGHEST_STEP = 0.42;
const SMOOTHING_SECONDS = 0.004;
/** With more partials than this, an integral stands in for their sum. */
const SUMMED_PARTIALS = 24;

const CHOICE = reserveDoubles(Choice.size);

export class LoudnessStage implements Engine {
  startOffsetFrames = 0;
  readonly futureFrames: number;
  readonly preview: Engine['preview'];
  private readonly engine: Engine;
  private readonly responses: Responses;
  private readonly pitch: Pitch;
  private readonly rolloff: number;
  private readonly smoothing: number;
  private readonly table: TableSet;
  private wave: Wave = WAVES.sine;
  private step = 0;
  private duty = 0;
  private power = 0;
  /** Zero until the first frame of a note or a new wave. */
  private smoothedPower = 0;

  constructor(engine: Engine, sampleRate: number, { type, dsf }: Settings, responses: Responses, lease: Lease) {
    this.table = new TableSet(lease);
    this.rolloff = dsf.rolloff;
    this.engine = engine;
    this.responses = responses;
    this.wave = WAVES[type];
    this.pitch = new Pitch(sampleRate);
    this.smoothing = 1 / (SMOOTHING_SECONDS * sampleRate);
    this.futureFrames = engine.futureFrames;
    this.preview =
      engine.preview &&
      ((controls, outputs, from, to) => {
        const { smoothedPower } = this;
        engine.preview?.(controls, outputs, from, to);
        this.scale(controls, outputs, from, to);
        this.smoothedPower = smoothedPower;
      });
  }

  get latencyFrames(): number {
    return this.engine.latencyFrames;
  }

  start(): void {
    this.engine.startOffsetFrames = this.startOffsetFrames;
    this.engine.start();
    this.smoothedPower = 0;
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.engine.setWave(type, wavetable);
    this.table.use(wavetable?.levels);
    if (this.wave !== WAVES[type]) this.smoothedPower = 0;
    this.wave = WAVES[type];
    this.step = -1;
  }

  setUnison(unison: Unison): void {
    this.engine.setUnison(unison);
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    this.engine.render(controls, outputs, from, to);
    this.scale(controls, outputs, from, to);
  }

  private scale(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const { pitch } = this;
    for (let at = from; at < to; at += CHUNK_FRAMES) {
      const frames = Math.min(CHUNK_FRAMES, to - at);
      pitch.read(controls, at, frames);
      pitch.spread(frames);
      for (let i = 0; i < frames; i++) {
        // Above hearing the wave fades and then stops. Following it there would end in a burst on the way back.
        const step = Math.min(HIGHEST_STEP, Math.abs(pitch.steps[i]));
        const given = controls.duty[indexIn(controls.duty, at + i)];
        const duty = Number.isNaN(given) ? 0.5 : Math.max(TRIANGLE_MARGIN, Math.min(given, 1 - given));
        if (step !== this.step || duty !== this.duty || this.smoothedPower === 0) {
          this.step = step;
          this.duty = duty;
          this.findPower();
          this.power = Math.max(this.power * this.wave.nativeGain ** 2, (TARGET_RMS / MAX_GAIN) ** 2);
        }
        if (this.smoothedPower > 0 && this.smoothedPower < this.power / 4) this.smoothedPower = this.power / 4;
        this.smoothedPower += (this.power - this.smoothedPower) * (this.smoothedPower === 0 ? 1 : this.smoothing);
        const gain = TARGET_RMS / Math.sqrt(this.smoothedPower);
        for (let c = 0; c < outputs.length; c++) outputs[c][at + i] *= gain;
      }
    }
  }

  private findPower(): void {
    const { wave, step, duty } = this;
    if (wave === WAVES.custom) {
      const { at, levels } = this.table;
      set(CHOICE + Choice.speed, step);
      chooseLevel(at, CHOICE);
      const level = getInt(CHOICE + Choice.level);
      const below = levels[Math.max(0, level - 1)].meanSquare;
      this.power = below + get(CHOICE + Choice.share) ** 2 * (levels[level].meanSquare - below);
      return;
    }
    if (wave === WAVES.sine) {
      this.power = 0.5;
      return;
    }
    // Partial k of one train has the power 2 weight² / (2 pi k)^(2 order). A second train combs it by 4 sin²(pi k d).
    const { order, trains } = wave;
    const { bandwidth, squares } = order === 0 ? this.responses.impulses : this.responses.edges;
    const { fadesTop } = this.responses;
    const paired = trains.length > 1;
    const scale = order === 0 ? step : order === 1 ? 1 / (2 * Math.PI) : 1 / (4 * Math.PI ** 2 * duty * (1 - duty));
    const unit = 2 * (trains[0].weight * scale) ** 2 * (paired ? 4 : 1);
    // A rolloff r leaves as much power as 1 / (1 - r²) whole partials.
    const fall = this.rolloff * this.rolloff;
    const inBand = bandwidth / Math.max(step, 1e-9);
    const partials = fall < 1 ? (1 - fall ** inBand) / (1 - fall) + 0.5 : inBand;
    const x = Math.PI * duty * partials;
    let sum = 0;
    if (partials < SUMMED_PARTIALS) {
      const turn = 2 * Math.cos(Math.PI * duty);
      let comb = Math.sin(Math.PI * duty);
      for (let k = 1, before = 0, weight = 1; k * step < 1 && weight > 1e-3; k++, weight *= fall) {
        const position = k * step * RESPONSE_POINTS;
        const at = position | 0;
        const top = fadesTop ? topWeight((0.5 - k * step) / Math.min(step, FADE_WIDTH)) : 1;
        const gain = top * top * (squares[at] + (position - at) * (squares[at + 1] - squares[at]));
        sum += (weight * gain * (paired ? comb * comb : 1)) / (order === 0 ? 1 : order === 1 ? k * k : k * k * k * k);
        const next = turn * comb - before;
        before = comb;
        comb = next;
      }
    } else if (!paired) sum = order === 0 ? partials - 0.5 : Math.PI ** 2 / 6 - 1 / partials;
    else if (order === 0) sum = (partials / 2) * (1 - Math.sin(2 * x) / (2 * x));
    else if (order === 1) {
      // The integral of (sin u / u)² from 0 to x, within 1%.
      const area = x < 2 ? x - x ** 3 / 9 + x ** 5 / 112.5 - x ** 7 / 2550 : Math.PI / 2 - 1 / (2 * x + 0.4 / x);
      sum = Math.PI * duty * (area - (Math.PI * duty) / 2);
    } else sum = (1 / 3 - 2 / (Math.PI ** 2 * partials * (1 + x * x))) / unit;
    this.power = unit * sum;
  }
}
