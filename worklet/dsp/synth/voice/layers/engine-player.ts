// Plays a layer on engines in the script: all that is not the bare default engine, and any engine under FM.
import { CHUNK_FRAMES } from '../../../core/limits.ts';
import type { PartSettings } from '../../../options/synth.ts';
import { WAVE_STRIDE } from '../../../simd/layout.ts';
import { owners } from '../../../simd/lease.ts';
import { f32 } from '../../../simd/memory.ts';
import { asParam } from '../../../simd/param-loader.ts';
import { get, getInt, scriptTasks, setInt } from '../../../simd/portable.ts';
import { Task } from '../../../simd/tasks.ts';
import { aimOf, Bank, Player, Target, Voice } from '../records.ts';
import { JOB_AGE, JOB_WAVE } from '../scratch.ts';
import { Coupler, FACTOR } from './coupler.ts';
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

export class EnginePlayer extends LayerPlayer {
  readonly coupler: Coupler | undefined;
  private readonly seat: Seat;
  /** Its own, and then any modulator's. */
  private readonly rows: EngineRow[];

  constructor(seat: Seat, part: PartSettings, modulator?: PartSettings) {
    super(part.build, modulator?.build ?? '');
    const sampleRate = get(seat.bank + Bank.sampleRate);
    const raised = (settings: PartSettings, wanted: LiveSettings) =>
      new EngineRow(FACTOR * sampleRate, { ...settings, oversample: 'none' }, wanted, this.lease);
    this.seat = seat;
    this.rows = modulator
      ? [raised(part, seat.wanted), raised(modulator, seat.wantedModulator)]
      : [new EngineRow(sampleRate, part, seat.wanted, this.lease)];
    this.coupler = modulator && new Coupler(sampleRate, this.rows[0], this.rows[1]);
  }

  get needsSilence(): boolean {
    return this.rows[0].needsSilence || (this.rows.length > 1 && this.rows[1].needsSilence);
  }

  grow(count: number): void {
    for (let i = 0; i < this.rows.length; i++) this.rows[i].grow(count);
    this.coupler?.grow(count);
  }

  leap(): void {
    for (let i = 0; i < this.rows.length; i++) this.rows[i].leap();
    setInt(this.at + Player.sides, this.rows[0].isStereo ? 2 : 1);
  }

  /** Tells whether anything moved. With no frames, it stops where it is. */
  glide(frames: number): boolean {
    let hasMoved = false;
    for (let i = 0; i < this.rows.length; i++) hasMoved = this.rows[i].glide(frames) || hasMoved;
    return hasMoved;
  }

  play(voice: number, from: number, to: number): void {
    const { seat, rows, coupler } = this;
    const { controls } = reader;
    const index = getInt(voice + Voice.index);
    const outputs = OUTPUTS[rows[0].isStereo ? 1 : 0];
    const isNew = get(JOB_AGE) >= 0;
    reader.read(seat.bank, seat.index, rows[0].settings.oversample !== 'none', from, to);
    controls.phase = rows[0].phase;
    if (coupler) {
      const depths = asParam(aimOf(voice, Target.fmIndex), DEPTH, DEPTHS, from, to);
      modulatorReader.read(seat.bank, 1, false, from, to);
      modulatorReader.controls.phase = rows[1].phase;
      if (isNew) {
        coupler.read(controls, modulatorReader.controls, depths, from, from + 1);
        coupler.start(index);
      }
      coupler.read(controls, modulatorReader.controls, depths, from, to);
      coupler.play(index, outputs, from, to);
    } else {
      const engine = rows[0].engines[index];
      if (isNew) {
        engine.startOffsetFrames = get(JOB_AGE);
        engine.start();
      }
      engine.render(controls, outputs, from, to);
    }
    for (let side = 0, floats = f32; side < outputs.length; side++) {
      const output = outputs[side];
      const at = getInt(JOB_WAVE) + side * WAVE_STRIDE;
      if (to - from === CHUNK_FRAMES) floats.set(output, at);
      else for (let i = from; i < to; i++) floats[at + i - from] = output[i];
    }
  }
}

scriptTasks[Task.playEngine] = (player, voice, from, to) => (owners.get(player) as EnginePlayer).play(voice, from, to);
