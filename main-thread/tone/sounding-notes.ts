// Counts a synth's notes by the clock, since under Tone.Offline the question is asked before any audio exists.
import type { Track } from './track.ts';

export interface Span {
  key: number;
  track: Track;
  from: number;
  to: number;
}

export class SoundingNotes {
  #spans: Span[] = [];
  #pruneAt = 256;
  /** By key, the notes that have no end yet, oldest first. */
  readonly #open = new Map<number, Span[]>();

  start(key: number, track: Track, from: number, now: number): void {
    const span = { key, track, from, to: Infinity };
    this.#open.set(
      key,
      [...(this.#open.get(key) ?? []).slice(-255), span].sort((a, b) => a.from - b.from),
    );
    if (this.#spans.push(span) < this.#pruneAt) return;
    this.#spans = this.#spans.filter(({ to }) => to > now);
    this.#pruneAt = 256 + 2 * this.#spans.length;
  }

  /** Ends the key's oldest note, and returns its track and the time to release it: never before it has started. */
  end(key: number, at: number, releaseSeconds: number): { track?: Track; time: number } {
    const [span, ...others] = this.#open.get(key) ?? [];
    const time = Math.max(at, span?.from ?? 0);
    if (span) span.to = Math.min(span.to, time + releaseSeconds);
    if (others.length > 0) this.#open.set(key, others);
    else this.#open.delete(key);
    return { track: span?.track, time };
  }

  /** When the last note that has no end starts, of those up to `now`. */
  lastStart(now: number): number {
    return [...this.#open.values()].flat().reduce((last, { from }) => (from <= now ? Math.max(last, from) : last), 0);
  }

  /** The notes that have started by a time and are not yet released. */
  heldAt(time: number): Span[] {
    return this.#spans.filter(({ from, track }) => from <= time && time < (track.lastNote?.release ?? 0));
  }

  endAll(at: number, to: number): void {
    for (const span of this.#spans) if (span.from <= at) span.to = Math.min(span.to, to);
    for (const [key, spans] of this.#open)
      this.#open.set(
        key,
        spans.filter(({ from }) => from > at),
      );
  }

  countAt(time: number): number {
    return this.#spans.filter(({ from, to }) => from <= time && time < to).length;
  }
}
