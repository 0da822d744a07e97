// The notes that are played in a live context while its worklet loads. Those whose time has not come stay on time.
// The missed ones play late, as one phrase with its own rhythm, until a note that is on time overtakes it. A missed
// note that is left out of the phrase is dropped if it is over, and otherwise joins in and ends on time.
import type { BaseContext, Context } from 'tone';
import { wake } from '../context/silent-sink.ts';

/** From giving a node its note until that is sure to sound. WebKit can take this long over a message. */
const LEAD_SECONDS = 0.1;
/** The late phrase reaches this far back from the last missed note. */
const PHRASE_SECONDS = 2;
/** The Transport's notes are never later than this, since they belong on its beat. */
const TRANSPORT_SECONDS = 0.25;

export class Note {
  /** These four are the times asked for. `release` is the earliest of its ends, and `stop` the latest. */
  readonly start: number;
  release = Infinity;
  stop: number | undefined;
  /** When the next note of its voice starts. */
  next = Infinity;
  isFromTransport = false;
  isMissed = false;
  /** When it is heard to start, or `undefined` if it was dropped. */
  heardAt: number | undefined;
  /** Whether it keeps its length, by ending as late as it starts. */
  isDelayed = false;

  constructor(start: number) {
    this.start = start;
    this.heardAt = start;
  }

  /** Takes it out of the late phrase. */
  joinAt(time: number): void {
    this.isDelayed = false;
    this.heardAt = Math.min(this.release, this.next) > time ? time : undefined;
  }
}

export interface Order {
  /** A voice's orders are carried out in the order given. */
  voice: object;
  /** The note that it starts, if any. */
  note?: Note;
  run(): void;
}

function delayPhrase(notes: Note[], readyAt: number): void {
  const first = notes.reduce((earliest, { start }) => Math.min(earliest, start), Infinity);
  for (const note of notes) {
    note.heardAt = readyAt + (note.start - first);
    note.isDelayed = true;
  }
}

/** Reading `context.transport` would make one, and with it a Listener, which throws on a native context in Firefox. */
const isTransportRunning = (context: BaseContext) =>
  (context as { _transport?: BaseContext['transport'] })._transport?.state === 'started';

export class Backlog {
  /** The earliest time at which a note can sound. */
  readyAt = 0;
  readonly #context: BaseContext;
  #isLoading: boolean;
  #orders: Order[] = [];
  /** The voices that wait for a late note's turn. */
  #waiting = new Set<object>();
  /** When the first note that is on time starts. */
  #overtakenAt = Infinity;
  /** The notes of the script that is running now. If it is a tick of Tone's clock, they may be the Transport's. */
  readonly #newNotes: Note[] = [];
  #hasTicked = false;
  #transportWasRunning = false;

  /** An offline context waits for the worklet by itself. */
  constructor(context: BaseContext) {
    this.#context = context;
    this.#isLoading = !context.isOffline;
    if (this.#isLoading) context.on('tick', this.#tick);
  }

  get isLoading(): boolean {
    return this.#isLoading;
  }

  add(order: Order): void {
    const { note, voice } = order;
    if (this.#isLoading) {
      this.#orders.push(order);
      if (!note) return;
      // The user's gesture may have lapsed by the time that the note is played.
      wake(this.#context.rawContext as BaseAudioContext);
      if (this.#newNotes.push(note) === 1) queueMicrotask(this.#afterScript);
      return;
    }
    if (this.#orders.length > 0 && note && note.start < this.#overtakenAt) {
      this.#overtakenAt = Math.max(this.readyAt, note.start);
      this.#runDueOrders();
    }
    if (this.#waiting.has(voice)) this.#orders.push(order);
    else order.run();
  }

  /** Call this once the nodes are ready. */
  finishLoading(): void {
    if (!this.#isLoading) return;
    const { currentTime, state, lookAhead, updateInterval } = this.#context as Context;
    const missedUntil = currentTime + (state === 'running' ? LEAD_SECONDS : 0);
    const missed: Note[] = [];
    for (const { note } of this.#orders) {
      if (!note) continue;
      note.isMissed = note.start < missedUntil;
      if (note.isMissed) missed.push(note);
      else this.#overtakenAt = Math.min(this.#overtakenAt, note.start);
    }
    // Late notes get the notice that Tone gives its own, which a page may have raised for slow devices.
    const readyAt = Math.min(Math.max(missedUntil, currentTime + lookAhead - updateInterval), this.#overtakenAt);
    for (const note of missed) note.joinAt(readyAt);
    const sequenced = missed.filter((note) => note.isFromTransport);
    if (sequenced.every(({ start }) => start >= readyAt - TRANSPORT_SECONDS)) delayPhrase(sequenced, readyAt);
    const played = missed.filter((note) => !note.isFromTransport);
    const last = played.reduce((latest, { start }) => Math.max(latest, start), 0);
    const phrase = played.filter(({ start }) => start >= last - PHRASE_SECONDS);
    delayPhrase(phrase, readyAt);
    this.readyAt = readyAt;
    this.#isLoading = false;
    this.#runDueOrders();
  }

  readonly #tick = (): void => {
    this.#hasTicked = true;
    queueMicrotask(this.#afterScript);
  };

  /** This comes after all who listen to a tick, in whatever order they do. */
  readonly #afterScript = (): void => {
    const notes = this.#newNotes.splice(0);
    if (!this.#hasTicked) return;
    this.#hasTicked = false;
    const isRunning = isTransportRunning(this.#context);
    for (const note of notes) note.isFromTransport = isRunning || this.#transportWasRunning;
    this.#transportWasRunning = isRunning;
    if (!this.#isLoading) this.#runDueOrders();
  };

  /** A late note waits until it is due, as Tone.PolySynth and the Transport tell of their notes no sooner. */
  #runDueOrders(): void {
    const context = this.#context;
    const dueAt = Math.max(context.now(), context.currentTime + LEAD_SECONDS);
    this.#waiting = new Set();
    for (const order of this.#orders.splice(0)) {
      const { note, voice } = order;
      if (note?.isDelayed && note.heardAt !== undefined) {
        if (note.heardAt > this.#overtakenAt) note.joinAt(this.#overtakenAt);
        else if (note.heardAt > dueAt) this.#waiting.add(voice);
      }
      if (this.#waiting.has(voice)) this.#orders.push(order);
      else runAlone(order.run);
    }
    if (this.#orders.length === 0) context.off('tick', this.#tick);
  }
}

/** Runs what was put off. Its caller has gone, and an error must not cost the others their turn. */
function runAlone(run: () => void): void {
  try {
    run();
  } catch (error) {
    console.error(error);
  }
}
