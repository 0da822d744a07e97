// AnalogPolySynth's notes, on their way to the one-node synth.

import type { ToneAudioNode } from 'tone';
import { ALL_NOTES_OFF, CUT, NOTE_OFF, SHAPE } from '../../worklet/dsp/synth/notes/events.ts';
import type { SynthCore } from '../synth/synth-core.ts';
import { followsTempo, shapeOf } from './envelopes.ts';
import { Note, type NoteQueue } from './note-queue.ts';
import { SoundingNotes, type Span } from './sounding-notes.ts';
import { inSeconds, type ToneEnvelope } from './synth-options.ts';
import { callAfter } from './timer.ts';
import { queueOf } from './when-loaded.ts';

/** How far ahead a release that finds no note looks for one. */
const PATIENCE_SECONDS = 0.25;

/** When a release waits for a note that has yet to start. */
type Waits = 'always' | 'if none is held' | 'never';

export interface PolyNote {
  span: Span;
  /** Unset while the note waits for the worklet. */
  send?: ReturnType<SynthCore['start']>;
}

export class PolyNotes {
  readonly #owner: ToneAudioNode;
  readonly #core: SynthCore;
  readonly #envelopes: () => ToneEnvelope[];
  readonly #queue: NoteQueue;
  readonly #sounding = new SoundingNotes();

  /** `envelopes` gives the level's, and any of the filter or the modulator, as they are at that moment. */
  constructor(owner: ToneAudioNode, core: SynthCore, envelopes: () => ToneEnvelope[]) {
    this.#owner = owner;
    this.#core = core;
    this.#envelopes = envelopes;
    this.#queue = queueOf(owner.context);
  }

  get count(): number {
    return this.#sounding.countAt(this.#owner.now());
  }

  /** Gives the envelopes' times to the notes that start or end from a time on. */
  shapeFrom(time: number): void {
    for (const [index, envelope] of this.#envelopes().entries()) {
      const { attack, decay, sustain, release } = shapeOf('envelope', this.#owner, envelope);
      const { sampleRate } = this.#owner.context;
      const values = [attack * sampleRate, decay * sampleRate, sustain, release * sampleRate];
      for (const [field, value] of values.entries()) this.#core.schedule(time, SHAPE, 4 * index + field, value);
    }
  }

  /** Tone reads an envelope only when its note is due. */
  #whenDue(time: number, act: () => void): void {
    const wait = time - this.#owner.now();
    if (wait > 0) callAfter(this.#owner.context, wait, () => this.#owner.disposed || act());
    else act();
  }

  #followTempo(time: number): void {
    if (this.#envelopes().some(followsTempo)) this.#whenDue(time, () => this.shapeFrom(time));
  }

  attack(key: number, velocity: number, time: number): PolyNote {
    const note = new Note(time);
    const played: PolyNote = { span: this.#sounding.start(key, note, this.#owner.now()) };
    // A note with no sustain ends with its decay, whatever its release.
    const cutAfterDecay = (heardAt: number) => {
      const [{ attack, decay, sustain }] = this.#envelopes();
      if (sustain !== 0) return;
      const end = heardAt + inSeconds(this.#owner, attack) + inSeconds(this.#owner, decay);
      played.send?.(CUT, 0, end);
      played.span.to = Math.min(played.span.to, end);
    };
    this.#queue.start(note, () => {
      const { heardAt } = note;
      if (heardAt === undefined || this.#owner.disposed) return;
      this.#followTempo(heardAt);
      played.send = this.#core.start(key, velocity, heardAt);
      if (this.#envelopes()[0].sustain === 0) this.#whenDue(heardAt, () => cutAfterDecay(heardAt));
    });
    return played;
  }

  /** The release that was given with a note. */
  releaseOwn(played: PolyNote, given: number): void {
    const { span } = played;
    const time = Math.max(given, span.from);
    this.#sounding.release({ time, seconds: this.#releaseSeconds, key: span.key, owner: span }, span);
    this.#end(span.note, time, (heardAt) => played.send?.(NOTE_OFF, 0, heardAt));
  }

  /** The note that is on its way and has no release of its own, for which a release waits. */
  #awaited(key: number, time: number, waits: Waits): Span | undefined {
    const span = waits === 'never' ? undefined : this.#sounding.openBy(key, time + PATIENCE_SECONDS);
    if (!span || waits === 'always') return span;
    return this.#sounding.heldAt(time).some((held) => held.key === key) ? undefined : span;
  }

  release(key: number, given: number, waits: Waits): void {
    const span = this.#sounding.openBy(key, Math.max(given, this.#owner.now())) ?? this.#awaited(key, given, waits);
    const time = Math.max(given, span?.from ?? 0);
    this.#sounding.release({ time, seconds: this.#releaseSeconds, key }, span);
    this.#end(span?.note, time, (heardAt) => this.#core.noteOff(key, heardAt));
  }

  releaseAll(given: number): void {
    // Notes that were triggered for "now" start a look-ahead later, and must go too.
    const time = Math.max(given, this.#sounding.lastStart(this.#owner.now()));
    const held = this.#sounding.heldAt(time);
    // A late note ends at a time of its own, so then each is released by itself.
    const isAnyLate = () => held.some(({ note }) => note.isMissed);
    for (const { key, note } of held) this.#end(note, time, (at) => isAnyLate() && this.#core.noteOff(key, at));
    this.#end(undefined, time, (at) => isAnyLate() || this.#core.schedule(at, ALL_NOTES_OFF));
    this.#sounding.release({ time, seconds: this.#releaseSeconds });
  }

  get #releaseSeconds(): number {
    return inSeconds(this.#owner, this.#envelopes()[0].release);
  }

  #end(note: Note | undefined, time: number, send: (heardAt: number) => void): void {
    this.#queue.end(note, time, (heardAt) => {
      if (this.#owner.disposed || (note && note.heardAt === undefined)) return;
      this.#followTempo(heardAt);
      send(heardAt);
    });
  }
}
