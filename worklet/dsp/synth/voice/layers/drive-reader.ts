// Turns what a layer is to play into the params of an engine in the script.
import { createControls } from '../../../core/controls.ts';
import { CHUNK_FRAMES } from '../../../core/limits.ts';
import { isStill } from '../../../engines/blit/track-record.ts';
import { f64 } from '../../../simd/memory.ts';
import { asParam } from '../../../simd/param-loader.ts';
import { get, getInt } from '../../../simd/portable.ts';
import { holdsStill, Signal } from '../../../simd/signal.ts';
import { Bank, Control, trackOf } from '../records.ts';
import { Drive, driveOf, Made, madeSignal } from '../scratch.ts';

const enum Slot {
  frequency,
  master,
  duty,
  leak,
  detune,
  count,
}

export class DriveReader {
  readonly controls = createControls();
  private readonly one = Array.from({ length: Slot.count }, () => new Float32Array(1));
  private readonly many = this.one.map(() => new Float32Array(CHUNK_FRAMES));

  /** An oversampled engine takes the detune in cents, since its ratio would alias. */
  read(bank: number, layer: number, isOversampled: boolean, from: number, to: number): void {
    const { controls, one, many } = this;
    const drive = driveOf(layer);
    const detune = isOversampled ? Control.unit : Control.detune;
    const duty = getInt(drive + Drive.duty);
    controls.frequency = this.inHz(bank, detune, getInt(drive + Drive.ratio), Slot.frequency, from, to);
    controls.hardSyncFrequency = this.inHz(bank, detune, getInt(drive + Drive.master), Slot.master, from, to);
    controls.duty = asParam(duty, one[Slot.duty], many[Slot.duty], from, to);
    controls.leak = asParam(getInt(drive + Drive.leak), one[Slot.leak], many[Slot.leak], from, to);
    const cents = madeSignal(isOversampled ? Made.cents : Made.none);
    controls.detune = asParam(cents, one[Slot.detune], many[Slot.detune], from, to);
  }

  private inHz(bank: number, control: number, ratio: number, slot: number, from: number, to: number): Float32Array {
    const data = f64;
    const step = madeSignal(Made.step);
    const detune = trackOf(bank, control);
    const scale =
      get(bank + Bank.sampleRate) * get(step + Signal.scale) * get(ratio + Signal.scale) * get(detune + Signal.scale);
    const steps = getInt(step + Signal.at);
    const ratios = getInt(ratio + Signal.at);
    const detunes = getInt(detune + Signal.at);
    const holds = scale === 0 || (holdsStill(step) && holdsStill(ratio) && isStill(detune));
    const values = holds ? this.one[slot] : this.many[slot];
    if (holds) values[0] = scale * data[detunes + from];
    else for (let i = from; i < to; i++) values[i] = scale * data[steps + i] * data[ratios + i] * data[detunes + i];
    return values;
  }
}
