// One oscillator modulating another, both at four times the rate. The modulator is first filtered down to the audible
// band, and runs ahead by all that it is late, so that the timbre is the same on every key.
import { type Controls, createControls } from '../../../core/controls.ts';
import { indexIn } from '../../../core/engine.ts';
import { CHUNK_FRAMES } from '../../../core/limits.ts';
import type { Coupling, SynthSettings } from '../../../options/synth.ts';
import { get } from '../../../simd/portable.ts';
import { Decimator, MOST_FACTOR } from '../../../stages/decimator.ts';
import { JOB_AGE } from '../scratch.ts';
import type { EngineRow } from './engine-row.ts';

export const FACTOR = MOST_FACTOR;

const raisedChunk = () => new Float32Array(FACTOR * CHUNK_FRAMES);
const [ONE_PHASE, PHASES] = [new Float32Array(1), raisedChunk()];
const [MODULATION, MOVED, LEFT, RIGHT] = Array.from({ length: 4 }, raisedChunk);
const MODULATION_OUTPUT = [MODULATION];
const OUTPUTS = [[LEFT], [LEFT, RIGHT]];
const DISCARDED = [new Float32Array(CHUNK_FRAMES), new Float32Array(CHUNK_FRAMES)];

class RaisedParam {
  private readonly one = new Float32Array(1);
  private readonly many = raisedChunk();

  /** Joins the frames by straight lines. A single frame holds for any length. */
  read(values: Float32Array, from: number, to: number): Float32Array {
    const { one, many } = this;
    one[0] = values[indexIn(values, from)];
    if (values.length === 1 || to === from + 1) return one;
    for (let i = from, at = 0, rise = 0; i < to; i++) {
      if (i + 1 < to) rise = (values[i + 1] - values[i]) / FACTOR;
      for (let point = 0; point < FACTOR; point++) many[at++] = values[i] + rise * point;
    }
    return many;
  }
}

class RaisedControls {
  readonly controls = createControls();
  private readonly params = Array.from({ length: 4 }, () => new RaisedParam());

  read({ frequency, hardSyncFrequency, duty, phase, leak }: Controls, from: number, to: number): void {
    const { controls, params } = this;
    controls.frequency = params[0].read(frequency, from, to);
    controls.hardSyncFrequency = params[1].read(hardSyncFrequency, from, to);
    controls.duty = params[2].read(duty, from, to);
    controls.phase = params[3].read(phase, from, to);
    controls.leak[0] = leak[indexIn(leak, from)];
  }
}

/** Shared, as only one voice renders at a time. */
const [carrying, modulating] = [new RaisedControls(), new RaisedControls()];
const depth = new RaisedParam();

const gainOf = (row: EngineRow) => (!row.hasImpulses ? 1 : row.settings.amplitude === 'power' ? FACTOR / 2 : FACTOR);

export type FmSettings = Pick<SynthSettings, 'coupling' | 'fmDelay'>;

export class Coupler {
  private coupling: Coupling = 'phase';
  private delaySeconds = 0.5;
  /** How far each voice's modulator is behind. It is set at the note's start, so that a new delay cannot click. */
  private lagCycles = new Float32Array(0);
  private readonly carriers: EngineRow;
  private readonly modulators: EngineRow;
  private readonly sampleRate: number;
  /** For each voice: the left side's, the right side's and the modulator's. */
  private readonly filters: Decimator[] = [];
  private depths: Float32Array = MOVED;

  constructor(sampleRate: number, carriers: EngineRow, modulators: EngineRow) {
    this.sampleRate = sampleRate;
    this.carriers = carriers;
    this.modulators = modulators;
  }

  configure(settings: FmSettings): void {
    this.coupling = settings.coupling ?? 'phase';
    this.delaySeconds = settings.fmDelay;
  }

  grow(count: number): void {
    const { filters, sampleRate } = this;
    if (this.lagCycles.length < count)
      this.lagCycles = Float32Array.from({ length: count }, (_, i) => this.lagCycles[i] ?? 0);
    while (filters.length < 3 * count)
      filters.push(new Decimator(sampleRate, FACTOR, filters.length % 3 < 2 ? FACTOR : 1));
  }

  /** Takes the params of both engines, and the depth, for the frames that are played next. */
  read(carrier: Controls, modulator: Controls, depths: Float32Array, from: number, to: number): void {
    carrying.read(carrier, from, to);
    modulating.read(modulator, from, to);
    this.depths = depth.read(depths, from, to);
  }

  /** Read only the first frame before this. */
  start(index: number): void {
    const { filters } = this;
    const carrier = this.carriers.engines[index];
    const modulator = this.modulators.engines[index];
    const { leadFrames } = filters[0];
    carrier.startOffsetFrames = FACTOR * get(JOB_AGE);
    modulator.startOffsetFrames = FACTOR * get(JOB_AGE);
    this.lagCycles[index] = this.delaySeconds * modulating.controls.frequency[0];
    carrier.start();
    modulator.start();
    for (let i = 0; i < 3; i++) filters[3 * index + i].clear();
    const filterFrames = this.modulators.live.type === 'sine' ? 0 : FACTOR * leadFrames;
    this.modulate(index, filterFrames + (this.coupling === 'amplitude' ? 0 : carrier.latencyFrames));
    this.play(index, DISCARDED, 0, leadFrames);
  }

  play(index: number, outputs: readonly Float32Array[], from: number, to: number): void {
    const { coupling, depths, carriers } = this;
    const { controls } = carrying;
    const { phase, frequency } = controls;
    const frames = FACTOR * (to - from);
    const sides = carriers.isStereo ? 2 : 1;
    const depthMask = depths.length > 1 ? -1 : 0;
    this.modulate(index, frames);
    if (coupling === 'phase') {
      const mask = phase.length > 1 ? -1 : 0;
      for (let i = 0; i < frames; i++)
        MOVED[i] = phase[i & mask] + (0.5 / Math.PI) * depths[i & depthMask] * MODULATION[i];
      controls.phase = MOVED;
    } else if (coupling === 'frequency') {
      const mask = frequency.length > 1 ? -1 : 0;
      for (let i = 0; i < frames; i++) MOVED[i] = frequency[i & mask] * (1 + depths[i & depthMask] * MODULATION[i]);
      controls.frequency = MOVED;
    }
    carriers.engines[index].render(controls, OUTPUTS[sides - 1], 0, frames);
    for (let side = 0; side < sides; side++) {
      const samples = OUTPUTS[1][side];
      for (let i = 0; i < frames && coupling === 'amplitude'; i++) samples[i] *= (1 + MODULATION[i]) / 2;
      this.filters[3 * index + side].run(samples, gainOf(carriers), outputs[side], from, to - from);
    }
  }

  private modulate(index: number, frames: number): void {
    const { modulators } = this;
    const { controls } = modulating;
    const { phase } = controls;
    const lagged = phase.length > 1 ? PHASES : ONE_PHASE;
    for (let i = 0; i < phase.length; i++) lagged[i] = phase[i] - this.lagCycles[index];
    controls.phase = lagged;
    modulators.engines[index].render(controls, MODULATION_OUTPUT, 0, frames);
    controls.phase = phase;
    if (modulators.live.type !== 'sine')
      this.filters[3 * index + 2].run(MODULATION, gainOf(modulators), MODULATION, 0, frames);
  }
}
