// Holds the notes that a live context is given while its worklet loads. Those that miss their time are then played
// late, all by the same delay, until a note that is on time starts. The others are played as they were given.
import type { BaseContext, Context } from 'tone';
import { wake } from '../context/silent-sink.ts';

/** From giving a node its note until that is sure to sound. WebKit can take this long over a message. */
const LEAD_SECONDS = 0.1;
/** The most that is made up for: the span of the late notes' starts, and the time for which a late key is held on. */
const MOST_LATE_SECONDS = 2;

export class Note {
  /** `start`, `end` and `stop` are the times asked for. */
  readonly start: number;
  /** When it is released, or the next note takes its voice. */
  end = Infinity;
  /** When its tail is over, if that is known. */
  stop: number | undefined;
  /** Notes that share a voice are played in the order given. */
  readonly voice: object;
  isMissed = false;
  /** When it is heard to start, or `undefined` if it is skipped. */
  heardAt: number | undefined;
  /** Seconds by which its end is put off. */
  delay = 0;

  constructor(start: number, voice?: object) {
    this.start = start;
    this.heardAt = start;
    this.voice = voice ?? this;
  }

  /** For a missed note that is not played late. If it should still be sounding at `time`, it starts then. */
  skipTo(time: number): void {
    this.heardAt = this.end > time ? time : undefined;
    if (this.end > time) this.delay = 0;
  }
}

export class NoteQueue {
  readonly #context: Context;
  #isLoading: boolean;
  #calls: { run: () => void; note?: Note }[] = [];
  /** The voices whose next late note is not due yet. */
  readonly #waiting = new Set<object>();
  /** When the first late note starts, and when the first that is on time does. */
  #readyAt = 0;
  #firstOnTime = Infinity;

  /** An offline context waits for the worklet by itself. */
  constructor(context: BaseContext) {
    this.#context = context as Context;
    this.#isLoading = !context.isOffline;
  }

  get isLoading(): boolean {
    return this.#isLoading;
  }

  /** Runs a call now, or once the worklet has loaded and its note is due. */
  add(run: () => void, note?: Note): void {
    if (this.#isLoading || (note && this.#waiting.has(note.voice))) this.#calls.push({ run, note });
    else run();
  }

  start(note: Note, play: () => void): void {
    // The user's gesture may have lapsed by the time that the note is played.
    if (this.#isLoading) wake(this.#context.rawContext as BaseAudioContext);
    else if (this.#calls.length > 0 && note.start < this.#firstOnTime) {
      this.#firstOnTime = Math.max(this.#readyAt, note.start);
      this.#runDueCalls();
    }
    this.add(play, note);
  }

  /** A note may have several ends, such as its envelope's release and its oscillator's stop. */
  end(note: Note | undefined, time: number, play: (heardAt: number) => void): void {
    if (note) {
      // A key that comes up after the load is held on to make up its length, but not for long.
      if (time < note.end && note.heardAt !== undefined)
        note.delay = Math.min(note.delay, Math.max(0, note.heardAt + MOST_LATE_SECONDS - time));
      note.end = Math.min(note.end, time);
      note.stop = Math.max(note.stop ?? time, time);
    }
    this.add(() => play(note?.isMissed ? Math.max(note.heardAt ?? 0, time + note.delay) : time), note);
  }

  cancel(voice: object): void {
    this.#calls = this.#calls.filter(({ note }) => note?.voice !== voice);
    this.#waiting.delete(voice);
  }

  /** Call this once the nodes are ready. */
  finishLoading(): void {
    if (!this.#isLoading) return;
    const { currentTime, state, lookAhead, updateInterval } = this.#context;
    const earliest = currentTime + (state === 'running' ? LEAD_SECONDS : 0);
    const notes = [...new Set(this.#calls.flatMap(({ note }) => note ?? []))].sort((a, b) => a.start - b.start);
    const missed = notes.filter(({ start }) => start < earliest);
    const late = missed.findIndex(({ start }) => start >= missed[missed.length - 1].start - MOST_LATE_SECONDS);
    this.#firstOnTime = notes[missed.length]?.start ?? Infinity;
    // Late notes get the notice that Tone gives its own, which a page may have raised for slow devices.
    this.#readyAt = Math.min(Math.max(earliest, currentTime + lookAhead - updateInterval), this.#firstOnTime);
    for (const [i, note] of missed.entries()) {
      note.isMissed = true;
      note.delay = this.#readyAt - missed[late].start;
      note.heardAt = this.#readyAt + (note.start - missed[late].start);
      if (i < late) note.skipTo(this.#readyAt);
    }
    this.#isLoading = false;
    this.#context.on('tick', this.#runDueCalls);
    this.#runDueCalls();
  }

  /** A late note is held back until it is due, since Tone.PolySynth and the Transport tell of their notes no sooner. */
  readonly #runDueCalls = (): void => {
    const context = this.#context;
    const dueAt = Math.max(context.now(), context.currentTime + LEAD_SECONDS);
    this.#waiting.clear();
    for (const { run, note } of this.#calls.splice(0)) {
      if (note?.isMissed) {
        if ((note.heardAt ?? 0) > this.#firstOnTime) note.skipTo(this.#firstOnTime);
        // A note that joins in waits too. Were its start given now, it could still be skipped, and lose its end.
        if ((note.heardAt ?? 0) > dueAt) this.#waiting.add(note.voice);
      }
      try {
        this.add(run, note);
      } catch (error) {
        // Its caller has gone, and the other calls must still run.
        console.error(error);
      }
    }
    if (this.#calls.length === 0) context.off('tick', this.#runDueCalls);
  };
}
