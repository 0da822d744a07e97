// An engine at a multiple of the rate, which renders a chunk with a margin on each side for the filters that follow.
//
// The default engine draws the later margin from guessed controls, and forgets it. Any other engine cannot go back, so
// it renders each frame once, and must be given its controls late enough for all of them to be true.
import { type Controls, createControls } from '../core/controls.ts';
import { type Engine, indexIn } from '../core/engine.ts';
import { CENTS, DUTY, HERTZ, PHASE } from '../core/param-window.ts';
import { WAVES, type WaveType } from '../core/waves.ts';
import type { Settings } from '../options/oscillator.ts';
import { RAISED_FRAMES } from './decimator.ts';
import { Upsampler } from './upsampler.ts';

export const raisedChunk = () => new Float32Array(RAISED_FRAMES);

const NAMES = ['frequency', 'detune', 'hardSyncFrequency', 'duty', 'phase', 'syncInput'] as const;
const KINDS = [HERTZ, CENTS, HERTZ, DUTY, PHASE, HERTZ];
const RATE_COUNT = 3;
/** Shared, as only one engine renders at a time. */
const BUFFERS = NAMES.map(raisedChunk);
const UNPLUGGED = new Float32Array(0);

export class RaisedEngine {
  /** What `raise` has made, for `render`. */
  readonly controls = createControls();
  readonly engine: Engine;
  /** An impulse has the area of one frame, and the engine's frames are shorter. */
  gain = 1;
  /** The frames of the plain rate that the engine reads beyond those that it renders. */
  readonly futureFrames: number;
  private readonly factor: number;
  private readonly isShape: boolean;
  private upsamplers: Upsampler[] = [];
  private marginFrames = 0;
  private lateFrames = 0;
  /** For an engine that cannot go back: both margins of the last chunk's end. */
  private tails: Float32Array[] = [];
  private isNew = true;

  constructor(engine: Engine, factor: number, settings: Settings) {
    this.engine = engine;
    this.factor = factor;
    this.futureFrames = Math.ceil(engine.futureFrames / factor);
    this.isShape = settings.engine === 'delay-loop' && settings.loop.excitation === 'shape';
    this.setGain(settings.type);
  }

  setSpan(marginFrames: number, lateFrames: number): void {
    const reach = marginFrames + Math.max(lateFrames, this.futureFrames);
    this.marginFrames = marginFrames;
    this.lateFrames = lateFrames;
    this.upsamplers = KINDS.map((kind, i) => new Upsampler(this.factor, kind, i < RATE_COUNT, reach));
    this.tails = this.engine.preview ? [] : [0, 1].map(() => new Float32Array(2 * marginFrames * this.factor));
  }

  setGain(type: WaveType): void {
    const { order, trains } = WAVES[type];
    this.gain = order === 0 && trains.length > 0 && !this.isShape ? this.factor : 1;
  }

  start(offsetFrames: number): void {
    const { engine } = this;
    engine.startOffsetFrames = this.factor * (offsetFrames - (engine.preview ? this.marginFrames : 0));
    engine.start();
    for (let i = 0; i < NAMES.length; i++) this.upsamplers[i].start();
    this.isNew = true;
  }

  raise(given: Controls, at: number, frames: number): void {
    const { controls, marginFrames } = this;
    const count = frames + 2 * marginFrames + this.futureFrames;
    for (let i = 0; i < NAMES.length; i++) {
      const upsampler = this.upsamplers[i];
      const values = given[NAMES[i]];
      if (values.length > 0) upsampler.read(values, at, frames);
      else upsampler.start();
      controls[NAMES[i]] =
        values.length > 0 ? upsampler.raise(-marginFrames - this.lateFrames, count, BUFFERS[i]) : UNPLUGGED;
    }
    controls.leak[0] = given.leak[indexIn(given.leak, at)];
  }

  render(outputs: readonly Float32Array[], frames: number): void {
    const { engine, controls, tails } = this;
    const chunk = frames * this.factor;
    const margins = 2 * this.marginFrames * this.factor;
    if (engine.preview) {
      engine.render(controls, outputs, 0, chunk);
      engine.preview(controls, outputs, chunk, chunk + margins);
      return;
    }
    for (let side = 0; side < outputs.length; side++) outputs[side].set(this.isNew ? tails[side].fill(0) : tails[side]);
    engine.render(controls, outputs, this.isNew ? margins / 2 : margins, chunk + margins);
    for (let side = 0; side < outputs.length; side++)
      for (let i = 0; i < margins; i++) tails[side][i] = outputs[side][chunk + i];
    this.isNew = false;
  }
}
