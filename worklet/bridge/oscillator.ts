// One oscillator in the core, as the node's processor and `blitloop/dsp` play it.
import { CHUNK_FRAMES } from '../dsp/limits.ts';
import type { Settings } from '../settings/oscillator.ts';
import type { Controls } from '../settings/params.ts';
import type { Unison } from '../settings/unison.ts';
import type { WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { type Core, LARGE } from './core.ts';
import { createDesign } from './design.ts';
import type { Made } from './handles.ts';
import { TimbreWriter } from './timbre.ts';

const AT_START = new Float32Array(1);

export class Oscillator {
  readonly latencyFrames: number;
  private readonly handle: Made<'createOscillator'>;
  private readonly writer: TimbreWriter;

  constructor(
    private readonly core: Core,
    sampleRate: number,
    private readonly settings: Settings,
  ) {
    const { calls } = core.heap;
    core.tidy();
    this.handle = core.keep(calls.createOscillator(createDesign(core, sampleRate, settings)));
    this.writer = new TimbreWriter(core, sampleRate, calls.timbreOf(this.handle));
    this.latencyFrames = calls.lateFramesOf(this.handle);
    this.writer.setUnison(settings.unison);
    this.setWave(settings.type);
    this.start(0);
  }

  /** Begins again at phase zero, from 0 to 1 frame before the next frame. */
  start(offsetFrames: number): void {
    this.core.heap.calls.startOscillator(this.handle, offsetFrames);
  }

  /** Changes the wave and keeps the phase. `'custom'` is silent until it has a table. */
  setWave(type: WaveType, wavetable?: Wavetable): void {
    this.core.tidy();
    this.writer.setWave(this.settings, this.settings.oversample !== 'none', type, wavetable);
    this.core.heap.calls.followTimbre(this.handle);
  }

  /** It allocates when the count grows. */
  setUnison(unison: Unison): void {
    this.writer.setUnison(unison);
    this.core.heap.calls.followTimbre(this.handle);
  }

  /** Overwrites frames `from` up to `to` of one output, or of two for stereo unison. */
  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const { core } = this;
    for (let frames = 0; from < to; from += frames) {
      frames = Math.min(CHUNK_FRAMES, to - from);
      const moving =
        core.writeParam(0, controls.frequency, from, frames) |
        core.writeParam(1, controls.detune, from, frames) |
        core.writeParam(2, controls.duty, from, frames) |
        core.writeParam(3, controls.leak, from, frames) |
        core.writeParam(4, controls.phase, from, frames) |
        core.writeParam(5, controls.hardSyncFrequency, from, frames) |
        core.writeParam(6, controls.position ?? AT_START, from, frames) |
        core.writeParam(7, controls.syncInput, from, frames);
      const sides = outputs.length > 1 ? 2 : 1;
      core.heap.calls.renderOscillator(this.handle, moving, controls.syncInput.length > 0, sides, frames);
      core.readOutput(outputs, from, frames);
    }
  }

  /** Gives its memory back. Call it once, and nothing after it. */
  end(): void {
    this.core.drop(this.handle, this.settings.engine === 'delay-loop' ? LARGE : 1);
  }
}
