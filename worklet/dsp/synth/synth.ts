// Many voices in one renderer. An event renders only the voice that it touches up to its frame, so that timing is
// exact and a busy block costs no more than its events.
import { MAX_EVENTS } from '../limits.ts';
import { type f64, i32 } from '../math/types.ts';
import { CallHandler } from './notes/calls.ts';
import { cancelFrom } from './notes/cancel.ts';
import { EVENT_SIZE, endsNote, MIDI, NOTE_OFF, NOTE_ON, NoteEvent, startsNote } from './notes/events.ts';
import { Keyboard } from './notes/keyboard.ts';
import { MidiHandler } from './notes/midi.ts';
import { Schedule } from './notes/schedule.ts';
import { VoiceBank } from './voice/bank.ts';

export class Synth {
  readonly bank: VoiceBank;
  readonly keyboard: Keyboard;
  readonly calls: CallHandler;
  /** Add to it only by `addEvent`. */
  readonly schedule: Schedule;
  /** How many events the last chunk played. After `startLog`, `log` holds them, as `EVENT_SIZE` numbers each. */
  playedCount: i32 = 0;
  log: Float64Array = new Float64Array(0);
  private readonly midi: MidiHandler;
  private readonly event: NoteEvent = new NoteEvent();
  private readonly nextEvent: NoteEvent = new NoteEvent();

  constructor(sampleRate: f64, outputs: i32) {
    const bank = new VoiceBank(sampleRate, outputs);
    const keyboard = new Keyboard(bank);
    const schedule = new Schedule();
    this.bank = bank;
    this.keyboard = keyboard;
    this.schedule = schedule;
    this.calls = new CallHandler(keyboard, bank, schedule);
    this.midi = new MidiHandler(keyboard);
  }

  /** It may allocate, so that `render` need not. */
  addEvent(frame: f64, kind: i32, note: f64, value: f64, id: f64): void {
    this.schedule.add(frame, kind, note, value, id);
    const pressesKey = kind === NOTE_ON || (kind === MIDI && startsNote(i32(note), i32(value)));
    if (pressesKey) this.keyboard.keys.reserve(this.schedule.size);
  }

  cancel(frame: f64): void {
    cancelFrom(frame, this.schedule, this.keyboard);
  }

  startLog(): void {
    this.log = new Float64Array(MAX_EVENTS * EVENT_SIZE);
  }

  /** Renders one chunk, which begins at the frame `now`, into the bank's mix. */
  render(now: f64, frames: i32): void {
    const lastFrame = now + frames - 1;
    const event = this.event;
    this.playedCount = 0;
    if (this.bank.busyCount === 0 && this.schedule.nextFrame > lastFrame) {
      this.bank.rest(frames);
      return;
    }
    this.bank.beginChunk(frames);
    for (; this.playedCount < MAX_EVENTS && this.schedule.nextFrame <= lastFrame; this.playedCount++) {
      this.schedule.take(event);
      if (this.log.length > 0) this.record(event);
      this.keyboard.seek(now, event.frame);
      if (event.kind === MIDI) this.midi.handle(event);
      else this.calls.handle(event);
      // Wait for the frame's last note-off, so that lifting a chord does not play each of its keys in mono mode.
      if (this.keyboard.isReturning && !this.isNoteOffDue()) this.keyboard.finishReturn();
    }
    this.bank.finishChunk();
  }

  private isNoteOffDue(): boolean {
    if (this.schedule.nextFrame > this.keyboard.now) return false;
    const next = this.nextEvent;
    this.schedule.peek(0, next);
    return next.kind === NOTE_OFF || (next.kind === MIDI && endsNote(i32(next.note), i32(next.value)));
  }

  private record(event: NoteEvent): void {
    const log = this.log;
    const at = this.playedCount * EVENT_SIZE;
    log[at] = event.frame;
    log[at + 1] = event.kind;
    log[at + 2] = event.note;
    log[at + 3] = event.value;
    log[at + 4] = event.id;
  }
}
