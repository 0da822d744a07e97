// Many voices in one renderer. An event renders only the voice that it touches up to its frame, so that timing is
// exact and a busy block costs no more than its events.
import { CHUNK_FRAMES } from '../core/limits.ts';
import type { SynthControls } from '../core/synth-controls.ts';
import type { Settings } from '../options/oscillator.ts';
import type { PlaySettings } from '../options/synth.ts';
import type { Lease } from '../simd/lease.ts';
import { Keyboard } from './notes/keyboard.ts';
import { Schedule } from './notes/schedule.ts';
import { VoiceBank } from './voice/bank.ts';

/** Bounds a chunk's work. More events than this in one chunk run over into the next. */
const MAX_EVENTS = 2048;

export class Synth {
  readonly bank: VoiceBank;
  readonly schedule = new Schedule();
  /** The frame that `render` begins at. It moves on by itself. */
  now = 0;
  private readonly keyboard: Keyboard;

  constructor(sampleRate: number, settings: Settings, play: PlaySettings, lease: Lease, isPaired = false) {
    this.bank = new VoiceBank(sampleRate, settings, lease);
    this.keyboard = new Keyboard(this.bank, play, this.schedule);
    this.keyboard.isPaired = isPaired;
    this.configure(play);
  }

  configure(play: PlaySettings): void {
    this.bank.configure(play);
    this.keyboard.configure(play);
  }

  cancel(frame: number): void {
    this.keyboard.cancel(frame);
  }

  render(controls: SynthControls, outputs: readonly Float32Array[]): void {
    const { schedule, keyboard, bank } = this;
    const length = outputs[0].length;
    for (let from = 0, frames = 0; from < length; from += frames, this.now += frames) {
      frames = Math.min(CHUNK_FRAMES, length - from);
      const last = this.now + frames - 1;
      if (bank.busyCount === 0 && !(schedule.size > 0 && schedule.entries[0] <= last)) {
        for (let side = 0; side < outputs.length; side++) outputs[side].fill(0, from, from + frames);
        bank.rest();
        continue;
      }
      bank.beginChunk(controls, from, frames);
      keyboard.chunkStart = this.now;
      for (let count = 0; count < MAX_EVENTS && schedule.size > 0 && schedule.entries[0] <= last; count++) {
        schedule.take();
        keyboard.handle(Math.max(0, Math.ceil(schedule.event[0]) - this.now) | 0);
      }
      bank.finishChunk(outputs, from, frames);
    }
  }
}
