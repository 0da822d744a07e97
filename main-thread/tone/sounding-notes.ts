// Counts a synth's notes by the clock, since under Tone.Offline the question is asked before any audio exists.
// It pairs releases with notes as the audio thread does: each ends the oldest note of its pitch that is held at its time.
import type { Note } from './note-queue.ts';

export interface Span {
  key: number;
  note: Note;
  from: number;
  /** When it falls silent, as far as that is known. */
  to: number;
  isHeld: boolean;
}

interface Release {
  time: number;
  seconds: number;
  /** Without one, it ends all notes. */
  key?: number;
  /** The note that it was given with. It is void once that note has been ended by other means. */
  owner?: Span;
}

export class SoundingNotes {
  #spans: Span[] = [];
  #releases: Release[] = [];
  #pruneAt = 256;
  /** By key, the notes that no call has released yet, oldest first. */
  readonly #open = new Map<number, Span[]>();

  start(key: number, note: Note, now: number): Span {
    const span = { key, note, from: note.start, to: Infinity, isHeld: true };
    this.#open.set(
      key,
      [...(this.#open.get(key) ?? []).slice(-255), span].sort((a, b) => a.from - b.from),
    );
    this.#spans.push(span);
    if (this.#spans.length + this.#releases.length > this.#pruneAt) this.#settle(now);
    return span;
  }

  /** The key's oldest note that no call has released, if that starts by a time. */
  openBy(key: number, time: number): Span | undefined {
    return this.#open.get(key)?.find(({ from, to }) => from <= time && time < to);
  }

  /** `paired` is the note that the release seems to be for. */
  release(release: Release, paired?: Span): void {
    this.#releases.push(release);
    const ends = (span: Span) => (release.key === undefined ? span.from <= release.time : span === paired);
    for (const key of release.key === undefined ? [...this.#open.keys()] : [release.key]) {
      const left = this.#open.get(key)?.filter((span) => !ends(span)) ?? [];
      if (left.length > 0) this.#open.set(key, left);
      else this.#open.delete(key);
    }
  }

  /** When the last note that has no end starts, of those up to `now`. */
  lastStart(now: number): number {
    return [...this.#open.values()].flat().reduce((last, { from }) => (from <= now ? Math.max(last, from) : last), 0);
  }

  /** The notes that have started by a time and are not yet released. */
  heldAt(time: number): Span[] {
    return this.#spans.filter(({ from, note }) => from <= time && time < note.end);
  }

  countAt(now: number): number {
    this.#settle(now);
    return this.#spans.filter(({ from }) => from <= now).length;
  }

  /** Carries out the releases up to now, and forgets the notes that are over. */
  #settle(now: number): void {
    const due = this.#releases.filter(({ time }) => time <= now).sort((a, b) => a.time - b.time);
    const begun = this.#spans.filter(({ from }) => from <= now).sort((a, b) => a.from - b.from);
    this.#releases = this.#releases.filter(({ time }) => time > now);
    for (const { time, seconds, key, owner } of due) {
      const held = begun.filter(
        (span) => span.isHeld && span.from <= time && time < span.to && (key ?? span.key) === span.key,
      );
      if (owner && !held.includes(owner)) continue;
      for (const span of key === undefined ? held : held.slice(0, 1)) {
        Object.assign(span, { isHeld: false, to: Math.min(span.to, time + seconds) });
        for (const other of [...due, ...this.#releases]) if (owner && other.owner === span) other.owner = owner;
      }
    }
    this.#spans = this.#spans.filter(({ to }) => to > now);
    this.#pruneAt = 256 + 2 * (this.#spans.length + this.#releases.length);
  }
}
