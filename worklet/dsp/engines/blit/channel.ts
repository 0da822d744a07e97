// One output of the engine: the edge buffer that its voices share, and the filters that follow.
import type { Controls } from '../../core/controls.ts';
import { framesOfOneLeak, Leak } from '../../core/leak.ts';
import { SteadyWave, WAVES } from '../../core/waves.ts';
import type { BlitSettings } from '../../options/blit.ts';
import { EdgeBuffer } from './edge-buffer.ts';
import { Equalizer } from './equalizer.ts';
import type { Lanes } from './lanes.ts';
import { meanOfCycle } from './smooth.ts';
import { SyncDc } from './sync-dc.ts';
import type { Brush } from './voice.ts';

/** A short table's impulses differ in area, and a running integrator must forget that. */
const LEAST_RUNNING_LEAK_HZ = 1;
/** Holds the offset that such a table builds up at a pitch that divides the sample rate. */
const RUNNING_LIMIT = 8;

const steady = new SteadyWave();

export class Channel {
  readonly buffer: EdgeBuffer;
  private readonly syncDc: SyncDc;
  private readonly leak: Leak;
  private readonly equalizer: Equalizer | undefined;
  /** The running integrator. Followed by the high-pass, it is the second-order one of Pekonen's Eq. 9. */
  private readonly integrator: Leak;
  private readonly isSecondOrder: boolean;
  private lastPlain = 0;
  private readonly brush: Brush;
  private readonly lanes: Lanes;
  private readonly side: number;

  constructor(sampleRate: number, { kernel, integrator }: BlitSettings, brush: Brush, lanes: Lanes, side: number) {
    this.buffer = new EdgeBuffer(brush.buffer.tables);
    this.syncDc = new SyncDc(sampleRate);
    this.leak = new Leak(sampleRate, integrator === 'table' ? 0 : LEAST_RUNNING_LEAK_HZ);
    this.integrator = new Leak(sampleRate, LEAST_RUNNING_LEAK_HZ);
    this.isSecondOrder = integrator === 'second-order';
    this.equalizer = kernel?.equalizer && new Equalizer(kernel.equalizer);
    this.brush = brush;
    this.lanes = lanes;
    this.side = side;
  }

  /** Hands over the buffer's finished frames. */
  emit(controls: Controls, output: Float32Array, from: number, frames: number): void {
    const { buffer, integrator } = this;
    const { samples } = buffer;
    if (buffer.tables.use === 'running') {
      this.differentiate(frames);
      for (let i = 0, count = 0; i < frames; i += count) {
        count = framesOfOneLeak(controls, from + i, frames - i);
        integrator.follow(controls, from + i);
        integrator.integrate(samples, i, i + count);
      }
      integrator.state = Math.max(-RUNNING_LIMIT, Math.min(RUNNING_LIMIT, integrator.state));
    }
    for (let i = 0; i < frames; i++) output[from + i] = samples[i];
    buffer.advance(frames);
  }

  /** Drops finished frames of the wave's past. A running integrator sums them, to arrive at the wave's value. */
  skip(frames: number): void {
    if (this.buffer.tables.use === 'running') {
      this.differentiate(frames);
      for (let i = 0; i < frames; i++) this.integrator.state += this.buffer.samples[i];
    }
    this.buffer.advance(frames);
  }

  /** Completes the impulse train: adds the plain wave's slope, which for a saw is the train's DC with its sign turned. */
  private differentiate(frames: number): void {
    const { samples, plain } = this.buffer;
    for (let i = 0; i < frames; i++) {
      samples[i] += plain[i] - this.lastPlain;
      this.lastPlain = plain[i];
    }
  }

  /** Whether `filter` would leave a wave without sync as it is. */
  isTransparent({ leak }: Controls): boolean {
    return leak.length === 1 && leak[0] === 0 && this.leak.state === 0 && !this.syncDc.active && !this.equalizer;
  }

  filter(controls: Controls, output: Float32Array, from: number, frames: number): void {
    const { lanes, brush, syncDc, leak } = this;
    if (!brush.keepsDc && (lanes.synced || syncDc.active)) {
      if (syncDc.isComingToRest(frames)) this.findSyncDc();
      syncDc.remove(output, from, frames, lanes);
    }
    if (!brush.cycle) this.equalizer?.run(output, from, frames);
    const leaks = brush.wave.order > 0 && (this.isSecondOrder || this.buffer.tables.use !== 'running');
    for (let at = from, count = 0; leaks && at < from + frames; at += count) {
      count = framesOfOneLeak(controls, at, from + frames - at);
      leak.follow(controls, at);
      leak.highPass(output, at, count);
    }
  }

  /** Gives the filters the state that they would have if the wave had always played. */
  settle(controls: Controls, frame: number): void {
    const { lanes, brush, leak } = this;
    this.buffer.clear();
    this.findSyncDc();
    this.syncDc.settle();
    leak.follow(controls, frame);
    leak.state = 0;
    this.lastPlain = 0;
    this.integrator.state = 0;
    if (this.equalizer) this.equalizer.isFresh = true;
    if (leak.corner === 0 || brush.wave.order === 0 || lanes.synced || Math.abs(lanes.step.value) >= 0.5) return;
    steady.wave = brush.wave;
    steady.duty = lanes.duty.value;
    const dc = brush.keepsDc && brush.wave === WAVES.square ? 2 * steady.duty - 1 : 0;
    for (let v = 0; v < brush.voiceCount; v++) {
      const voice = brush.voices[v];
      const step = lanes.step.value * voice.ratio;
      // The filter's state belongs half a frame before its next output.
      steady.phaseCycles = voice.phaseCycles + lanes.phase.value - step / 2;
      steady.pitchOverCorner = step / leak.corner;
      steady.lowPassed();
      leak.state += (steady.result + dc) * voice.gains[this.side] * brush.waveGain;
    }
    this.integrator.state = -leak.state;
  }

  private findSyncDc(): void {
    const { lanes, brush, syncDc } = this;
    syncDc.exact = 0;
    if (lanes.masterStep.value === 0 || Math.abs(lanes.step.value) >= 0.5 || brush.keepsDc) return;
    steady.wave = brush.wave;
    steady.duty = lanes.duty.value;
    steady.phaseCycles = lanes.phase.value - Math.floor(lanes.phase.value);
    steady.spanCycles = lanes.step.value / lanes.masterStep.value;
    if (brush.cycle) meanOfCycle(brush.cycle, steady);
    else steady.mean();
    for (let v = 0; v < brush.voiceCount; v++) {
      syncDc.exact += steady.result * brush.waveGain * brush.voices[v].gains[this.side];
    }
  }
}
