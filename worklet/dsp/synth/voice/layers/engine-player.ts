// Plays a layer on engines in the script: all that is not the bare default engine, and any engine under FM.
import type { Engine } from '../../../core/engine.ts';
import { CHUNK_FRAMES } from '../../../core/limits.ts';
import type { PartSettings, SynthSettings } from '../../../options/synth.ts';
import { WAVE_STRIDE } from '../../../simd/layout.ts';
import { owners } from '../../../simd/lease.ts';
import { f32 } from '../../../simd/memory.ts';
import { asParam } from '../../../simd/param-loader.ts';
import { get, getInt, scriptTasks, setInt } from '../../../simd/portable.ts';
import { Task } from '../../../simd/tasks.ts';
import { buildEngine, makerFor } from '../../../stages/build-engine.ts';
import { Modulator } from '../../../stages/modulator.ts';
import { aimOf, Bank, Player, Target, Voice } from '../records.ts';
import { JOB_AGE, JOB_WAVE } from '../scratch.ts';
import { DriveReader } from './drive-reader.ts';
import { EngineRow } from './engine-row.ts';
import type { LiveSettings } from './live-settings.ts';
import { LayerPlayer } from './player.ts';

/** Where a layer is in its synth, and what it is to sound like. */
export interface Seat {
  readonly bank: number;
  readonly index: number;
  readonly wanted: LiveSettings;
  readonly wantedModulator: LiveSettings;
}

const [LEFT, RIGHT, DEPTHS] = Array.from({ length: 3 }, () => new Float32Array(CHUNK_FRAMES));
const OUTPUTS = [[LEFT], [LEFT, RIGHT]];
const DEPTH = new Float32Array(1);
const [reader, modulatorReader] = [new DriveReader(), new DriveReader()];

export type FmSettings = Pick<SynthSettings, 'coupling' | 'fmDelay'>;

export class EnginePlayer extends LayerPlayer {
  readonly fm: FmSettings = { coupling: 'phase', fmDelay: 0.5 };
  private readonly seat: Seat;
  private readonly carriers: EngineRow<Engine>;
  private readonly modulators: EngineRow<Modulator> | undefined;
  /** Any modulators, and then the carriers, which are built on those. */
  private readonly rows: (EngineRow<Engine> | EngineRow<Modulator>)[];

  constructor(seat: Seat, part: PartSettings, modulator?: PartSettings) {
    super(part.build, modulator?.build ?? '');
    const sampleRate = get(seat.bank + Bank.sampleRate);
    const { lease } = this;
    this.seat = seat;
    this.modulators =
      modulator &&
      new EngineRow(
        modulator,
        seat.wantedModulator,
        (settings) => new Modulator(makerFor(settings), sampleRate, settings, lease),
      );
    this.carriers = new EngineRow(part, seat.wanted, (settings, i) =>
      buildEngine(sampleRate, settings, lease, this.modulators?.engines[i]),
    );
    this.rows = this.modulators ? [this.modulators, this.carriers] : [this.carriers];
  }

  get needsSilence(): boolean {
    return this.rows[0].needsSilence || (this.rows.length > 1 && this.rows[1].needsSilence);
  }

  grow(count: number): void {
    for (let i = 0; i < this.rows.length; i++) this.rows[i].grow(count);
  }

  leap(): void {
    for (let i = 0; i < this.rows.length; i++) this.rows[i].leap();
    setInt(this.at + Player.sides, this.carriers.isStereo ? 2 : 1);
  }

  /** Tells whether anything moved. With no frames, it stops where it is. */
  glide(frames: number): boolean {
    let hasMoved = false;
    for (let i = 0; i < this.rows.length; i++) hasMoved = this.rows[i].glide(frames) || hasMoved;
    return hasMoved;
  }

  play(voice: number, from: number, to: number): void {
    const { seat, carriers, modulators, fm } = this;
    const { controls } = reader;
    const index = getInt(voice + Voice.index);
    const engine = carriers.engines[index];
    const outputs = OUTPUTS[carriers.isStereo ? 1 : 0];
    reader.read(seat.bank, seat.index, !modulators && carriers.settings.oversample !== 'none', from, to);
    controls.phase = carriers.phase;
    if (modulators) {
      const modulator = modulators.engines[index];
      modulatorReader.read(seat.bank, 1, false, from, to);
      modulator.controls = modulatorReader.controls;
      modulator.controls.phase = modulators.phase;
      modulator.depths = asParam(aimOf(voice, Target.fmIndex), DEPTH, DEPTHS, from, to);
      modulator.coupling = fm.coupling ?? 'phase';
      modulator.delaySeconds = fm.fmDelay;
    }
    if (get(JOB_AGE) >= 0) {
      engine.startOffsetFrames = get(JOB_AGE);
      engine.start();
    }
    engine.render(controls, outputs, from, to);
    for (let side = 0, floats = f32; side < outputs.length; side++) {
      const output = outputs[side];
      const at = getInt(JOB_WAVE) + side * WAVE_STRIDE;
      if (to - from === CHUNK_FRAMES) floats.set(output, at);
      else for (let i = from; i < to; i++) floats[at + i - from] = output[i];
    }
  }
}

scriptTasks[Task.playEngine] = (player, voice, from, to) => (owners.get(player) as EnginePlayer).play(voice, from, to);
