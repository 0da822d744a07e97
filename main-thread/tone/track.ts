// One voice's starts and ends, on their way through the backlog. Each is told the time at which it is to happen.
import { type Backlog, Note } from './backlog.ts';

/** A late note that is released after the load is held longer to make up for it, but not beyond this length. */
const WHOLE_SECONDS = 2;

export class Track {
  /** Called at the end of loading, before anything is played, if one of its notes was missed. */
  onMissed?: () => void;
  /** Called with a time if all of its notes were dropped. */
  onDropped?: (time: number) => void;
  readonly #backlog: Backlog;
  /** The notes given during loading. After that, only the last. */
  #notes: Note[] = [];
  #lastHeard: Note | undefined;
  /** The late note whose release was given after the load. */
  #heldNote: Note | undefined;
  /** Counts `clear`s, each of which voids the orders that wait. */
  #epoch = 0;

  constructor(backlog: Backlog) {
    this.#backlog = backlog;
  }

  get isLoading(): boolean {
    return this.#backlog.isLoading;
  }

  get lastNote(): Note | undefined {
    return this.#notes.at(-1);
  }

  start(time: number, play: (time: number, note: Note) => void): void {
    const note = new Note(time);
    const last = this.lastNote;
    if (last && last.start < time) last.next = time;
    if (!this.isLoading) this.#notes = [];
    else if (!last) this.#announceMisses();
    this.#notes.push(note);
    this.#order(() => {
      if (note.heardAt !== undefined) {
        this.#lastHeard = note;
        play(note.heardAt, note);
      } else if (!this.#lastHeard && note === this.lastNote) this.onDropped?.(this.#backlog.readyAt);
    }, note);
  }

  /** Adds to the last start. `play` is told by how many seconds that is late. */
  withStart(play: (delay: number) => void): void {
    const note = this.lastNote;
    this.#order(() => {
      if (!note) play(0);
      else if (note.heardAt !== undefined) play(note.heardAt - note.start);
    });
  }

  /** A note may have several ends, such as its envelope's release and its oscillator's stop. */
  end(time: number, play: (time: number) => void): void {
    const note = this.#noteAt(time);
    if (note) {
      if (time < note.release && note.isDelayed) this.#heldNote = note;
      note.release = Math.min(note.release, time);
      note.stop = Math.max(note.stop ?? time, time);
    }
    this.#order(() => {
      const heard = this.#lastHeard;
      if (!note || note.heardAt !== undefined) play(this.#endOf(note, time));
      // A dropped note would have taken the voice from the one before it, which must not hang.
      else if (heard?.release === Infinity) play(this.#endOf(heard, time));
    });
  }

  clear(): void {
    this.#epoch++;
    this.#notes = [];
  }

  #noteAt(time: number): Note | undefined {
    let index = this.#notes.length - 1;
    while (index > 0 && this.#notes[index].start > time) index--;
    return this.#notes[index];
  }

  #endOf(note: Note | undefined, time: number): number {
    if (!note?.isMissed || note.heardAt === undefined) return time;
    const delay = note.isDelayed ? note.heardAt - note.start : 0;
    const most = note === this.#heldNote ? Math.max(0, note.heardAt + WHOLE_SECONDS - note.release) : delay;
    return Math.max(note.heardAt, time + Math.min(delay, most));
  }

  #announceMisses(): void {
    const notes = this.#notes;
    this.#order(() => notes.some((note) => note.isMissed) && this.onMissed?.());
  }

  #order(run: () => void, note?: Note): void {
    const epoch = this.#epoch;
    this.#backlog.add({ voice: this, note, run: () => epoch === this.#epoch && run() });
  }
}
