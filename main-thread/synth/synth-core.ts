// What stands behind a synth's worklet node, whoever makes that node. It takes notes before the node exists, and sends
// them in batches.
import { checkNumber } from '../../worklet/dsp/core/check.ts';
import {
  ALL_NOTES_OFF,
  BEND,
  HIGHEST_NOTE,
  LOWEST_NOTE,
  NOTE_OFF,
  NOTE_ON,
  PEDAL,
} from '../../worklet/dsp/core/note-events.ts';
import { inFrames } from '../../worklet/protocol/gate.ts';
import type { SynthMessage, SynthSetup } from '../../worklet/protocol/messages.ts';
import type { Host } from '../context/host.ts';
import { Link } from '../context/link.ts';
import { offlineHooks } from '../context/offline.ts';
import { wake } from '../context/silent-sink.ts';
import { SoundSender } from '../oscillator/sound-sender.ts';
import { type AnalogSynthOptions, resolveSynth, type SynthState } from './options.ts';

/** Events that may wait at once. Those that end notes may go to twice this, so that a full synth hangs none. */
const MAX_WAITING = 500_000;
/** How long a note-off with no time waits for a note-on that was scheduled just ahead. */
const PATIENCE_SECONDS = 0.25;
const NEVER_SECONDS = 1e9;

export class SynthCore {
  state: SynthState;
  readonly #context: BaseAudioContext;
  #sender: SoundSender | undefined;
  #link: Link<SynthMessage> | undefined;
  #isDisposed = false;
  #events: number[] = [];
  #outbox: SynthMessage[] = [];
  /** The frames of the events that may not have happened yet, and the earliest of them. */
  #waiting: number[] = [];
  #earliest = Infinity;
  #pruneAt = 1024;

  constructor(context: BaseAudioContext, options?: AnalogSynthOptions) {
    this.#context = context;
    this.state = resolveSynth(options, context.sampleRate);
  }

  /** Make the node with these, and then `attach` it. With `isPaired`, a note-off never ends more than one note. */
  nodeOptions(host: Host, isPaired = false): AudioWorkletNodeOptions {
    const { sound, play, phase, values } = this.state;
    this.#sender = new SoundSender(host, sound);
    return {
      numberOfInputs: 0,
      outputChannelCount: [sound.isStereo ? 2 : 1],
      parameterData: values,
      processorOptions: { ...this.#sender.setup, play, phase, isPaired } satisfies SynthSetup,
    };
  }

  attach(node: AudioWorkletNode): Link<SynthMessage> {
    this.#link = new Link(node, this.#context);
    this.#link.keepRunning();
    if (this.#sender) this.#sender.send = (message) => this.#send(message);
    this.#flush();
    return this.#link;
  }

  /** Returns the params' new values, which are the caller's to set. */
  set(options: AnalogSynthOptions): SynthState['values'] {
    const before = this.state;
    const { values, ...state } = resolveSynth(options, this.#context.sampleRate, before);
    this.state = { ...state, values: { ...before.values, ...values } };
    this.#sender?.change(state.sound);
    if (this.#link) this.#send({ kind: 'play', play: state.play, phase: state.phase });
    return values;
  }

  noteOn(note: number, velocity = 1, when?: number): void {
    this.#schedule(when, NOTE_ON, note, checkNumber('velocity', velocity, 0, 1));
    wake(this.#context);
  }

  noteOff(note: number, when?: number): void {
    this.#schedule(when, NOTE_OFF, note, when === undefined ? PATIENCE_SECONDS * this.#context.sampleRate : 0);
  }

  bend(note: number, semitones: number, when?: number): void {
    this.#schedule(when, BEND, note, checkNumber('semitones', semitones, -128, 128));
  }

  sustain(isDown: boolean, when?: number): void {
    this.#schedule(when, PEDAL, 0, isDown ? 1 : 0);
  }

  allNotesOff(when?: number): void {
    this.#schedule(when, ALL_NOTES_OFF, 0, 0);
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
  }

  #frameOf(when = this.#context.currentTime): number {
    return inFrames(Math.min(checkNumber('when', when, 0), NEVER_SECONDS), this.#context.sampleRate);
  }

  #schedule(when: number | undefined, kind: number, note: number, value: number): void {
    if (this.#isDisposed) throw new DOMException('This synth was disposed of. Make a new one.', 'InvalidStateError');
    checkNumber('note', note, LOWEST_NOTE, HIGHEST_NOTE);
    const frame = this.#frameOf(when);
    this.#admit(
      frame,
      kind === NOTE_ON || kind === BEND || (kind === PEDAL && value > 0) ? MAX_WAITING : 2 * MAX_WAITING,
    );
    if (this.#events.length === 0) {
      queueMicrotask(this.#flush);
      offlineHooks(this.#context)?.before.add(this.#flush);
    }
    this.#events.push(frame, kind, note, value);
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
