// What a synth's voices share while a chunk is rendered: the settings, the params and the mix.

import { Bus } from '../../core/bus.ts';
import { createControls } from '../../core/controls.ts';
import { CHUNK_FRAMES, indexIn, isConstant } from '../../core/engine.ts';
import { Pitch } from '../../core/pitch.ts';
import type { SynthControls } from '../../core/synth-controls.ts';
import type { PlaySettings } from '../../options/synth.ts';

/** A stolen voice fades over 4 ms. It is rendered at once, so the mix reaches that far beyond the chunk. */
const FADE_SECONDS = 0.004;

class Knob {
  /** `one` or `many`. */
  values: Float32Array;
  private readonly one = new Float32Array(1);
  private readonly many = new Float32Array(CHUNK_FRAMES);

  constructor() {
    this.values = this.one;
  }

  /** Tells whether the value is the one that it was all through the last chunk. */
  load(signal: Float32Array, from: number, frames: number): boolean {
    const { one, many } = this;
    const continues = this.values === one && one[0] === signal[indexIn(signal, from)];
    one[0] = signal[indexIn(signal, from)];
    this.values = isConstant(signal, from, frames) ? one : many;
    for (let i = 0; this.values === many && i < frames; i++) many[i] = signal[from + i];
    return continues && this.values === one;
  }

  /** The value at a frame, as a signal that holds for any length. */
  heldAt(frame: number): Float32Array {
    if (this.values === this.many) this.one[0] = this.many[frame];
    return this.one;
  }
}

export class Desk {
  settings: PlaySettings;
  readonly sampleRate: number;
  readonly fadeFrames: number;
  readonly detune = new Knob();
  readonly duty = new Knob();
  readonly leak = new Knob();
  readonly cutoff = new Knob();
  readonly syncRatio = new Knob();
  /** What detune multiplies a pitch by, in each frame. It is kept only while sync is on. */
  readonly detuneRatios = new Float64Array(CHUNK_FRAMES);
  synced = false;
  /** Whether the params leave the oscillators as they were in the last chunk. */
  isStill = false;
  cutoffHolds = false;
  /** For each side: where a voice's oscillator goes, and the sum of the voices. */
  readonly oscillator: Float32Array[];
  readonly buses: Bus[];
  private readonly pitch: Pitch;
  private readonly pitchControls = createControls({ frequency: 1 });

  constructor(sampleRate: number, settings: PlaySettings, sides: number) {
    this.sampleRate = sampleRate;
    this.settings = settings;
    this.fadeFrames = Math.round(FADE_SECONDS * sampleRate);
    this.pitch = new Pitch(sampleRate, this.detuneRatios);
    this.oscillator = Array.from({ length: sides }, () => new Float32Array(CHUNK_FRAMES));
    this.buses = Array.from({ length: sides }, () => new Bus(this.fadeFrames));
  }

  load(controls: SynthControls, from: number, frames: number): void {
    const detuneHolds = this.detune.load(controls.detune, from, frames);
    const dutyHolds = this.duty.load(controls.duty, from, frames);
    const leakHolds = this.leak.load(controls.leak, from, frames);
    const syncHolds = this.syncRatio.load(controls.hardSyncRatio, from, frames);
    this.cutoffHolds = this.cutoff.load(controls.cutoff, from, frames);
    this.synced = this.syncRatio.values.length > 1 || this.syncRatio.values[0] > 0;
    this.isStill = detuneHolds && dutyHolds && leakHolds && syncHolds && !this.synced;
    if (!this.synced) return;
    this.pitchControls.detune = this.detune.values;
    this.pitch.read(this.pitchControls, 0, frames);
    this.pitch.spread(frames);
    for (let i = 0; i < frames; i++) this.detuneRatios[i] *= this.sampleRate;
  }
}
