// What stands behind a synth's worklet node, whoever makes that node. It takes notes before the node exists, and sends
// them in batches.

import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  BEND,
  endsNote,
  endsNotes,
  HIGHEST_NOTE,
  LATE_OFF,
  LOWEST_NOTE,
  MIDI,
  NOTE_OFF,
  NOTE_ON,
  PEDAL,
  startsNote,
} from '../../worklet/dsp/synth/notes/events.ts';
import { inFrames } from '../../worklet/protocol/gate.ts';
import type { SynthMessage, SynthSetup } from '../../worklet/protocol/messages.ts';
import { checkNumber } from '../../worklet/settings/check.ts';
import type { SynthSettings } from '../../worklet/settings/synth.ts';
import type { Host } from '../context/host.ts';
import { Link } from '../context/link.ts';
import { offlineHooks } from '../context/offline.ts';
import { wake } from '../context/silent-sink.ts';
import { NoteStarts } from '../oscillator/note-starts.ts';
import { SoundSender } from '../oscillator/sound-sender.ts';
import { checkMidi } from './midi.ts';
import { checkSemitones, createNote, type SynthNote } from './note.ts';
import { type SynthState, settingsOf } from './options.ts';

/** Events that may wait at once. Those that end notes may go to twice this, so that a full synth hangs none. */
const MAX_WAITING = 500_000;
/** How long a note-off with no time waits for a note-on that was scheduled just ahead. */
const PATIENCE_SECONDS = 0.25;
const NEVER_SECONDS = 1e9;

function isAnEnd(kind: number, note: number, value: number): boolean {
  if (kind === MIDI) return endsNote(note, value) || endsNotes(note, value);
  return kind === PEDAL ? value === 0 : [NOTE_OFF, LATE_OFF, ALL_NOTES_OFF, ALL_SOUND_OFF].includes(kind);
}

export class SynthCore {
  state: SynthState;
  readonly #context: BaseAudioContext;
  #host: Host | undefined;
  /** One for each oscillator, to hold its custom wave. */
  readonly #senders: (SoundSender | undefined)[] = [];
  readonly #starts: NoteStarts;
  #lastId = 0;
  #link: Link<SynthMessage> | undefined;
  #isDisposed = false;
  #events: number[] = [];
  #outbox: SynthMessage[] = [];
  /** The frames of the events that may not have happened yet, and the earliest of them. */
  #waiting: number[] = [];
  #earliest = Infinity;
  #pruneAt = 1024;

  constructor(context: BaseAudioContext, state: SynthState) {
    this.#context = context;
    this.#starts = new NoteStarts(context);
    this.state = state;
  }

  /** Make the node with these, and then `attach` it. */
  nodeOptions(host: Host): AudioWorkletNodeOptions {
    const outputs = this.state.isStereo ? 2 : 1;
    this.#host = host;
    return {
      numberOfInputs: 0,
      outputChannelCount: [outputs],
      parameterData: this.state.values,
      processorOptions: { settings: this.#settings(host), outputs } satisfies SynthSetup,
    };
  }

  attach(node: AudioWorkletNode): Link<SynthMessage> {
    this.#link = new Link(node, this.#context);
    this.#link.keepRunning();
    this.#flush();
    return this.#link;
  }

  /** The state's `values` are the caller's to give to the params. */
  change(state: SynthState): void {
    this.state = { ...state, values: { ...this.state.values, ...state.values } };
    if (this.#host && !this.#isDisposed) this.#send({ kind: 'settings', settings: this.#settings(this.#host) });
  }

  #settings(host: Host): SynthSettings {
    const settings = settingsOf(this.state);
    for (const [i, name] of (['oscillator', 'oscillator2'] as const).entries()) {
      const [sound, part] = [this.state[name]?.sound, settings[name]];
      if (sound && part) {
        const sender = this.#senders[i] ?? new SoundSender(host, sound, this.#starts);
        this.#senders[i] = sender;
        sender.change(sound);
        part.waveId = sender.setup.waveId;
      } else {
        this.#senders[i]?.end();
        this.#senders[i] = undefined;
      }
    }
    return settings;
  }

  noteOn(note: number, velocity = 1, when?: number): SynthNote {
    if (checkNumber('velocity', velocity, 0, 1) > 0) return createNote(this.start(note, velocity, when));
    this.noteOff(note, when);
    return createNote(() => {});
  }

  /** Starts a note of any velocity, and returns what sends that note's own events. */
  start(note: number, velocity: number, when?: number): (kind: number, value: number, when?: number) => void {
    const id = ++this.#lastId;
    const start = this.#frameOf(when);
    this.#add(start, NOTE_ON, note, velocity, id);
    this.#expectNote(when);
    return (kind, value, time) => {
      const frame = Math.max(start, this.#frameOf(time));
      const isLate = kind === NOTE_OFF && Math.ceil(frame) === Math.ceil(start);
      // Once the synth has gone, so has the note.
      if (!this.#isDisposed) this.#add(frame, isLate ? LATE_OFF : kind, note, value, id);
    };
  }

  noteOff(note: number, when?: number): void {
    this.schedule(when, NOTE_OFF, note, when === undefined ? PATIENCE_SECONDS * this.#context.sampleRate : 0);
  }

  bend(note: number, semitones: number, when?: number): void {
    this.schedule(when, BEND, note, checkSemitones(semitones));
  }

  midi(bytes: ArrayLike<number>, when?: number): void {
    const message = checkMidi(bytes);
    if (!message) return;
    this.schedule(when, MIDI, ...message);
    if (startsNote(...message)) this.#expectNote(when);
  }

  #expectNote(when = 0): void {
    const seconds = this.#starts.add(when);
    for (const sender of this.#senders) sender?.needBy(seconds);
    wake(this.#context);
  }

  schedule(when: number | undefined, kind: number, note = 0, value = 0): void {
    this.#add(this.#frameOf(when), kind, note, value, 0);
  }

  cancel(when?: number): void {
    const frame = this.#frameOf(when);
    this.#send({ kind: 'cancel', frame });
    this.#waiting = this.#waiting.filter((time) => time < frame);
  }

  dispose(): void {
    this.#events = [];
    this.#outbox = [];
    this.#waiting = [];
    this.#link?.send({ kind: 'dispose' });
    this.#isDisposed = true;
    for (const sender of this.#senders) sender?.end();
  }

  #frameOf(when = this.#context.currentTime): number {
    return inFrames(Math.min(checkNumber('when', when, 0), NEVER_SECONDS), this.#context.sampleRate);
  }

  #add(frame: number, kind: number, note: number, value: number, id: number): void {
    if (this.#isDisposed) throw new DOMException('This synth was disposed of. Make a new one.', 'InvalidStateError');
    checkNumber('note', note, LOWEST_NOTE, HIGHEST_NOTE);
    this.#admit(frame, isAnEnd(kind, note, value) ? 2 * MAX_WAITING : MAX_WAITING);
    if (this.#events.length === 0) {
      queueMicrotask(this.#flush);
      offlineHooks(this.#context)?.before.add(this.#flush);
    }
    this.#events.push(frame, kind, note, value, id);
  }

  #admit(frame: number, limit: number): void {
    const now = this.#waiting.length >= Math.min(limit, this.#pruneAt) ? this.#frameOf() : 0;
    if (this.#earliest < now) {
      this.#waiting = this.#waiting.filter((time) => time >= now);
      this.#earliest = this.#waiting.reduce((least, time) => Math.min(least, time), Infinity);
      this.#pruneAt = 1024 + 2 * this.#waiting.length;
    }
    if (this.#waiting.length >= limit) {
      const advice = 'Schedule the rest as playback nears it, or cancel some.';
      throw new RangeError(
        `A synth holds at most ${MAX_WAITING} waiting events, and has ${this.#waiting.length}. ${advice}`,
      );
    }
    this.#waiting.push(frame);
    this.#earliest = Math.min(this.#earliest, frame);
  }

  #send(message: SynthMessage): void {
    this.#flush();
    this.#outbox.push(message);
    this.#flush();
  }

  readonly #flush = (): void => {
    if (this.#events.length > 0) this.#outbox.push({ kind: 'events', events: Float64Array.from(this.#events) });
    this.#events = [];
    if (!this.#link) return;
    for (const message of this.#outbox.splice(0))
      this.#link.send(message, message.kind === 'events' ? [message.events.buffer] : []);
  };
}
