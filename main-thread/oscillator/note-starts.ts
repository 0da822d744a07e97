// When a node's notes begin, which tells how soon a new wave's tables are needed.

/** This early in a note, a new wave is meant for its attack. */
const ONSET_SECONDS = 0.05;

export class NoteStarts {
  readonly #context: BaseAudioContext;
  #times: number[] = [];
  #pruneAt = 0;

  constructor(context: BaseAudioContext) {
    this.#context = context;
  }

  /** Returns when the note will begin, which is never in the past. */
  add(seconds: number): number {
    const start = Math.max(seconds, this.#context.currentTime);
    if (this.#times.push(start) > this.#pruneAt) this.#prune();
    return start;
  }

  /** The start of the first note that is yet to come or has only just begun, or else infinity. */
  get next(): number {
    this.#prune();
    return this.#times.reduce((least, time) => Math.min(least, time), Infinity);
  }

  #prune(): void {
    const earliest = this.#context.currentTime - ONSET_SECONDS;
    this.#times = this.#times.filter((time) => time > earliest);
    this.#pruneAt = 64 + 2 * this.#times.length;
  }
}
