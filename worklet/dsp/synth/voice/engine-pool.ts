// An engine for each voice, for all that is not the bare default engine. Each gets params of its own.
import { createControls } from '../../core/controls.ts';
import type { Engine } from '../../core/engine.ts';
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { Unison } from '../../core/placement.ts';
import type { WaveType } from '../../core/waves.ts';
import type { Wavetable } from '../../core/wavetable.ts';
import { isStill, Track } from '../../engines/blit/track-record.ts';
import type { Settings } from '../../options/oscillator.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import type { Lease } from '../../simd/lease.ts';
import { f32, f64 } from '../../simd/memory.ts';
import { asParam } from '../../simd/param-loader.ts';
import { get, getInt } from '../../simd/portable.ts';
import { holdsStill, Signal } from '../../simd/signal.ts';
import { buildEngine } from '../../stages/build-engine.ts';
import { nextLane } from './mixer.ts';
import { Bank, Control, signalOf, trackOf } from './records.ts';
import { LANE_WAVES, NOTE_STEP } from './scratch.ts';

const OUTPUTS = [new Float32Array(CHUNK_FRAMES), new Float32Array(CHUNK_FRAMES)];
const ONE = Array.from({ length: Control.count }, () => new Float32Array(1));
const MANY = ONE.map(() => new Float32Array(CHUNK_FRAMES));
const controls = createControls();
const NO_DETUNE = controls.detune;

export class EnginePool {
  private readonly engines: Engine[] = [];
  private readonly bank: number;
  private readonly lease: Lease;
  private readonly outputs: Float32Array[];
  private settings: Settings;
  private detune = NO_DETUNE;
  private wavetable: Wavetable | undefined = undefined;

  constructor(bank: number, settings: Settings, lease: Lease) {
    this.bank = bank;
    this.settings = { ...settings };
    this.lease = lease;
    this.outputs = OUTPUTS.slice(0, getInt(bank + Bank.sides));
  }

  grow(count: number): void {
    while (this.engines.length < count) {
      const engine = buildEngine(get(this.bank + Bank.sampleRate), this.settings, this.lease);
      engine.setWave(this.settings.type, this.wavetable);
      this.engines.push(engine);
    }
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.settings.type = type;
    this.wavetable = wavetable;
    for (let i = 0; i < this.engines.length; i++) this.engines[i].setWave(type, wavetable);
  }

  setUnison(unison: Unison): void {
    this.settings.unison = unison;
    for (let i = 0; i < this.engines.length; i++) this.engines[i].setUnison(unison);
  }

  start(index: number, offsetAt: number): void {
    this.engines[index].startOffsetFrames = get(offsetAt);
    this.engines[index].start();
  }

  /** Returns the detune that the bank is to apply. Oversampled engines take it as it is: its ratio would alias. */
  takeDetune(cents: Float32Array, from: number, frames: number): Float32Array {
    if (this.settings.oversample === 'none') return cents;
    this.detune = cents.length > 1 ? MANY[Control.detune] : cents;
    for (let i = 0; i < frames && cents.length > 1; i++) this.detune[i] = cents[from + i];
    return NO_DETUNE;
  }

  /** Writes frames of the chunk to the mixer's next lane. */
  play(index: number, from: number, to: number): void {
    const { bank, outputs } = this;
    controls.detune = this.detune;
    controls.frequency = this.inHz(Control.wave, from, to);
    controls.hardSyncFrequency = this.inHz(Control.master, from, to);
    controls.duty = asParam(signalOf(bank, Control.duty), ONE[Control.duty], MANY[Control.duty], from, to);
    controls.phase = asParam(signalOf(bank, Control.phase), ONE[Control.phase], MANY[Control.phase], from, to);
    controls.leak = asParam(signalOf(bank, Control.leak), ONE[Control.leak], MANY[Control.leak], from, to);
    this.engines[index].render(controls, outputs, from, to);
    for (let side = 0, floats = f32; side < outputs.length; side++) {
      const output = outputs[side];
      const at = LANE_WAVES + (nextLane(bank) + side) * WAVE_STRIDE;
      if (to - from === CHUNK_FRAMES) floats.set(output, at);
      else for (let i = from; i < to; i++) floats[at + i - from] = output[i];
    }
  }

  private inHz(control: number, from: number, to: number): Float32Array {
    const data = f64;
    const track = trackOf(this.bank, control);
    const scale = get(this.bank + Bank.sampleRate) * get(NOTE_STEP + Signal.scale) * get(track + Track.scale);
    const steps = getInt(NOTE_STEP + Signal.at);
    const ratios = getInt(track + Track.at);
    const holds = scale === 0 || (holdsStill(NOTE_STEP) && isStill(track));
    const values = holds ? ONE[control] : MANY[control];
    if (holds) values[0] = scale * data[steps + from] * data[ratios + from];
    else if (holdsStill(NOTE_STEP)) for (let i = from; i < to; i++) values[i] = scale * data[ratios + i];
    else for (let i = from; i < to; i++) values[i] = scale * data[steps + i] * data[ratios + i];
    return values;
  }
}
