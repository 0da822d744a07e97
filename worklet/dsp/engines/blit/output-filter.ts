// The filters on one side of the default engine: the running integrator, the remover of sync's DC, the kernel's
// equalizer and the leak. The integrator followed by the leak is Pekonen's Eq. 9.
import { NYQUIST } from '../../limits.ts';
import { clamp, flush, TURN } from '../../math/functions.ts';
import { f32, type f64, type i32 } from '../../math/types.ts';
import { Leak } from '../leak.ts';
import { SQUARE, TRIANGLE_MARGIN } from '../waves.ts';
import type { Chunk } from './chunk.ts';
import { lowPassed } from './steady-wave.ts';
import { SyncDc } from './sync-dc.ts';

/** A short table's impulses differ in area, and a running integrator must forget that. */
const LEAST_RUNNING_LEAK_HZ = 1;
/** Holds the offset that a short table builds up in a running integrator at a pitch that divides the sample rate. */
const RUNNING_LIMIT = 8;
/** The rate at which an offset left in the high-pass fades once `leak` is 0. */
const RELEASE_HZ = 20;

export class FilterOptions {
  constructor(
    /** How many running integrators' worth of leak there is: 0 for tables that are integrated beforehand, 1 or 2. */
    readonly integratorOrder: i32,
    /** The first-order filter that lifts the treble that a short table loses (Pekonen, Eq. 22). Both are 0 for none. */
    readonly equalizerPole: f64,
    readonly equalizerZero: f64,
  ) {}

  get hasEqualizer(): boolean {
    return this.equalizerPole !== this.equalizerZero;
  }
}

export class OutputFilter {
  private readonly syncDc: SyncDc = new SyncDc();
  private readonly leak: Leak = new Leak();
  private integral: f64 = 0;
  /** The input is NaN until the equalizer has had its first frame. */
  private equalizerInput: f64 = 0;
  private equalizerOutput: f64 = 0;

  /** Whether it has work left, even with no leak and no sync. */
  get isRinging(): boolean {
    return this.leak.state !== 0 || this.syncDc.dc !== 0;
  }

  copy(other: OutputFilter): void {
    this.syncDc.copy(other.syncDc);
    this.leak.state = other.leak.state;
    this.integral = other.integral;
    this.equalizerInput = other.equalizerInput;
    this.equalizerOutput = other.equalizerOutput;
  }

  /** Takes the state that it would have if the wave had always played as it does at the start of the span. */
  settle(chunk: Chunk, options: FilterOptions, side: i32): void {
    const drive = chunk.drive;
    const frame = chunk.span.first;
    const wave = chunk.timbre.wave;
    const speed = drive.step.at(frame);
    this.syncDc.settle(chunk, side, frame);
    this.tune(chunk, options);
    this.equalizerInput = Number.NaN;
    let low = 0.0;
    if (this.leak.corner > 0 && wave.order > 0 && !chunk.isSynced && Math.abs(speed) < NYQUIST) {
      const duty = clamp(drive.duty.at(frame), TRIANGLE_MARGIN, 1 - TRIANGLE_MARGIN);
      const dc = chunk.keepsDc && wave === SQUARE ? 2 * duty - 1 : 0;
      // The filter's state belongs half a frame before its next output.
      const travel = drive.step.travel(chunk.anchor, frame) - speed / 2;
      for (let i = 0; i < chunk.timbre.count; i++) {
        const slot = chunk.slots[i];
        const phase = slot.phaseCycles + drive.phase.at(frame) + travel * slot.ratio;
        low +=
          chunk.gain * slot.gainOf(side) * (dc + lowPassed(wave, duty, phase, (speed * slot.ratio) / this.leak.corner));
      }
    }
    this.leak.state = low;
    this.integral = -low;
  }

  /** After `settle`: the running integrator starts from the wave's value just before the span. */
  startFrom(value: f64): void {
    this.integral += value;
  }

  /** Filters these frames of the chunk's output in place. */
  run(chunk: Chunk, options: FilterOptions, side: i32, from: i32, to: i32): void {
    const wave = chunk.timbre.wave;
    const samples = chunk.out.side(side);
    const first = from - chunk.span.first;
    const end = to - chunk.span.first;
    const isRunning = wave.hasEdges && chunk.tables.isDerivative;
    this.tune(chunk, options);
    if (isRunning) this.integrate(samples, first, end);
    if (!chunk.keepsDc && (chunk.isSynced || this.syncDc.dc !== 0)) this.syncDc.remove(chunk, side, from, to);
    if (wave.hasEdges && options.hasEqualizer) this.equalize(options, samples, first, end);
    const leaks = wave.order > 0 && options.integratorOrder !== 1 && (this.leak.corner > 0 || this.leak.state !== 0);
    if (leaks) this.leak.highPass(samples, first, end, 1 - (TURN * RELEASE_HZ) / chunk.sampleRate);
  }

  private tune(chunk: Chunk, options: FilterOptions): void {
    const least = options.integratorOrder > 0 ? LEAST_RUNNING_LEAK_HZ : 0;
    this.leak.tune(Math.max(least, chunk.drive.leakHz) / chunk.sampleRate);
  }

  private integrate(samples: Float32Array, from: i32, to: i32): void {
    let sum = this.integral;
    for (let i = from; i < to; i++) {
      sum = this.leak.pole * sum + this.leak.gain * samples[i];
      samples[i] = f32(sum);
    }
    this.integral = clamp(flush(sum), -RUNNING_LIMIT, RUNNING_LIMIT);
  }

  /** It has unit gain at DC. */
  private equalize(options: FilterOptions, samples: Float32Array, from: i32, to: i32): void {
    const pole = options.equalizerPole;
    // The paper's zeros lie outside the unit circle. Their mirror images have the same gain, and add no delay.
    const zero = Math.abs(options.equalizerZero) > 1 ? 1 / options.equalizerZero : options.equalizerZero;
    const gain = (1 - pole) / (1 - zero);
    const isFresh = Number.isNaN(this.equalizerInput);
    let input: f64 = isFresh ? samples[from] : this.equalizerInput;
    let output = isFresh ? input : this.equalizerOutput;
    for (let i = from; i < to; i++) {
      output = gain * (samples[i] - zero * input) + pole * output;
      input = samples[i];
      samples[i] = f32(output);
    }
    this.equalizerInput = input;
    this.equalizerOutput = flush(output);
  }
}
