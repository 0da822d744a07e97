// What any number of oscillators play: a wave, its tables and its unison. They take up a change at their next chunk.
import { Leak } from '../../core/leak.ts';
import { REACH } from '../../core/limits.ts';
import { Placement, type Unison } from '../../core/placement.ts';
import { WAVES, type Wave, type WaveType } from '../../core/waves.ts';
import type { Wavetable } from '../../core/wavetable.ts';
import type { BlitSettings } from '../../options/blit.ts';
import type { Settings } from '../../options/oscillator.ts';
import type { Lease } from '../../simd/lease.ts';
import { getInt, set, setFlag, setInt } from '../../simd/portable.ts';
import { TableSet } from '../wavetable/table-set.ts';
import { RUN_UP } from './edge-buffer.ts';
import type { EdgeTables } from './edge-tables.ts';
import { widestPulse } from './kernel.ts';
import { FORM_SIZE, Form, Place, placeOfVoice, Train, trainOf } from './records.ts';
import { tablesFor } from './table-cache.ts';

/** A short table's impulses differ in area, and a running integrator must forget that. */
const LEAST_RUNNING_LEAK_HZ = 1;

/** The default engine reads no other settings. */
export const PLAIN_SAW = {
  engine: 'blit',
  type: 'sawtooth',
  oversample: 'none',
  unison: { count: 1, spread: 0, width: 0 },
  blit: { integrator: 'table' },
} as Settings;

const placement = new Placement();

/** The frames of their past, and of their future, that the tracks of an oscillator with this kernel must keep. */
export const historyFramesFor = (sampleRate: number, { kernel }: BlitSettings): number =>
  Math.max(REACH, (widestPulse(sampleRate, kernel) >> 1) + RUN_UP + 1) + REACH;

export class Waveform {
  /** Its record, a `Form`. */
  readonly at: number;
  readonly settings: BlitSettings;
  readonly historyFrames: number;
  readonly keepsDc: boolean;
  wave: Wave = WAVES.custom;
  tables: EdgeTables;
  readonly levels: TableSet;
  /** The oscillators' filters, which borrow each one's state in turn. */
  readonly leak: Leak;
  readonly integrator: Leak;
  private readonly rows: TableSet;
  private readonly sampleRate: number;
  private wavetable: Wavetable | undefined = undefined;

  constructor(sampleRate: number, settings: Settings, lease: Lease) {
    const { blit, type, unison, amplitude, masterJoins = false } = settings;
    const at = lease.take(FORM_SIZE, this);
    this.at = at;
    this.sampleRate = sampleRate;
    this.settings = blit;
    this.historyFrames = historyFramesFor(sampleRate, blit);
    this.keepsDc = amplitude === 'peak';
    this.tables = tablesFor(sampleRate, blit, WAVES[type]);
    this.levels = new TableSet(lease);
    this.rows = new TableSet(lease, 1);
    this.leak = new Leak(sampleRate, blit.integrator === 'table' ? 0 : LEAST_RUNNING_LEAK_HZ);
    this.integrator = new Leak(sampleRate, LEAST_RUNNING_LEAK_HZ);
    set(at + Form.sampleRate, sampleRate);
    setInt(at + Form.rows, this.rows.at);
    setInt(at + Form.historyFrames, this.historyFrames);
    setInt(at + Form.sides, unison.width > 0 ? 2 : 1);
    setFlag(at + Form.keepsDc, this.keepsDc);
    setFlag(at + Form.masterJoins, masterJoins);
    setFlag(at + Form.isFiltered, blit.integrator !== 'table' || blit.kernel?.equalizer !== undefined);
    this.setWave(type);
    this.setUnison(unison);
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    const { at } = this;
    const wave: Wave = WAVES[type];
    if (wave === this.wave && wavetable === this.wavetable && getInt(at + Form.version) > 0) return;
    this.wave = wave;
    this.wavetable = wavetable;
    this.tables = tablesFor(this.sampleRate, this.settings, wave);
    this.rows.use(this.tables.rows);
    this.levels.use(wavetable?.levels);
    setInt(at + Form.order, wave.order);
    setInt(at + Form.trainCount, wave.trains.length);
    setInt(at + Form.levels, type === 'custom' ? this.levels.at : 0);
    set(at + Form.gain, this.keepsDc ? 1 : wave.nativeGain);
    setInt(at + Form.lead, this.tables.width >> 1);
    setFlag(at + Form.isRunning, this.tables.use === 'running');
    for (let t = 0; t < wave.trains.length; t++) {
      set(trainOf(at, t) + Train.offset, wave.trains[t].offset);
      set(trainOf(at, t) + Train.dutyShare, wave.trains[t].dutyShare);
      set(trainOf(at, t) + Train.weight, wave.trains[t].weight);
    }
    this.renew();
  }

  setUnison(unison: Unison): void {
    const { at } = this;
    if (unison.count !== getInt(at + Form.voiceCount)) this.renew();
    setInt(at + Form.voiceCount, unison.count);
    for (let i = 0; i < unison.count; i++) {
      placement.place(i, unison, this.keepsDc);
      set(placeOfVoice(at, i) + Place.ratio, placement.ratio);
      set(placeOfVoice(at, i) + Place.startCycles, placement.startCycles);
      set(placeOfVoice(at, i) + Place.left, placement.gains[0]);
      set(placeOfVoice(at, i) + Place.right, placement.gains[1]);
    }
  }

  private renew(): void {
    setInt(this.at + Form.version, (getInt(this.at + Form.version) % 2 ** 30) + 1);
  }
}
