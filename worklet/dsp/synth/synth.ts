// Many voices in one renderer. An event renders only the voice that it touches up to its frame, so that timing is
// exact and a busy block costs no more than its events.
import { CHUNK_FRAMES } from '../core/limits.ts';
import { Field, MIDI } from '../core/note-events.ts';
import type { SynthControls } from '../core/synth-controls.ts';
import type { SynthSettings } from '../options/synth.ts';
import { Calls } from './notes/calls.ts';
import { cancelFrom } from './notes/cancel.ts';
import { Keyboard } from './notes/keyboard.ts';
import { MidiParser } from './notes/midi.ts';
import { Schedule } from './notes/schedule.ts';
import { VoiceBank } from './voice/bank.ts';

/** Bounds a chunk's work. More events than this in one chunk run over into the next. */
const MAX_EVENTS = 2048;

export class Synth {
  readonly bank: VoiceBank;
  readonly schedule = new Schedule();
  /** The frame that `render` begins at. It moves on by itself. */
  now = 0;
  /** Is shown each event just before it is played. */
  onEvent: ((event: Float64Array) => void) | undefined = undefined;
  private readonly keyboard: Keyboard;
  private readonly calls: Calls;
  private readonly midi: MidiParser;

  constructor(sampleRate: number, settings: SynthSettings, outputs: number) {
    this.bank = new VoiceBank(sampleRate, outputs);
    this.keyboard = new Keyboard(this.bank, this.schedule);
    this.calls = new Calls(this.keyboard);
    this.midi = new MidiParser(this.keyboard);
    this.configure(settings);
  }

  /** It allocates only for what the synth has not had before: more voices, another part or another engine. */
  configure(settings: SynthSettings): void {
    this.calls.isPaired = settings.isPaired === true;
    this.keyboard.configure(settings);
    this.bank.configure(settings);
  }

  cancel(frame: number): void {
    cancelFrom(this.keyboard, frame);
  }

  render(controls: SynthControls, outputs: readonly Float32Array[], start = 0, end = outputs[0].length): void {
    const { schedule, keyboard, bank } = this;
    for (let from = start, frames = 0; from < end; from += frames, this.now += frames) {
      frames = Math.min(CHUNK_FRAMES, end - from);
      const last = this.now + frames - 1;
      if (bank.busyCount === 0 && !(schedule.size > 0 && schedule.entries[Field.frame] <= last)) {
        for (let side = 0; side < outputs.length; side++) outputs[side].fill(0, from, from + frames);
        bank.rest(frames);
        continue;
      }
      bank.beginChunk(controls, from, frames);
      keyboard.chunkStart = this.now;
      for (let count = 0; count < MAX_EVENTS && schedule.size > 0 && schedule.entries[Field.frame] <= last; count++) {
        schedule.take();
        this.onEvent?.(schedule.event);
        keyboard.frame = Math.max(0, Math.ceil(schedule.event[Field.frame]) - this.now) | 0;
        if (schedule.event[Field.kind] === MIDI) this.midi.handle();
        else this.calls.handle();
        keyboard.settle();
      }
      bank.finishChunk(outputs, from, frames);
    }
  }
}
