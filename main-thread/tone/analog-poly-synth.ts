import { connect, Gain, optionsFromArguments, type Signal, type Unit } from 'tone';
import { checkNumber, describe, warnUnknownKeys } from '../../worklet/dsp/core/check.ts';
import { VOICE_GAIN } from '../../worklet/dsp/core/limits.ts';
import { ALL_NOTES_OFF } from '../../worklet/dsp/core/note-events.ts';
import { SYNTH_PARAMS } from '../../worklet/dsp/core/synth-controls.ts';
import { nameOf, paramOf } from '../context/host.ts';
import { type AnalogSynthOptions as NodeOptions, resolveSynth } from '../synth/options.ts';
import { SynthCore } from '../synth/synth-core.ts';
import type { Backlog } from './backlog.ts';
import { Instrument, type RecursivePartial } from './bases.ts';
import { POLY_SYNTH_KEYS, POLY_VOICE_KEYS, warnOfEnvelope, warnOfSynth } from './known-keys.ts';
import { Signals } from './signals.ts';
import { SoundingNotes } from './sounding-notes.ts';
import { type AnalogSynthOptions, envelopeInSeconds, filterInNumbers, synthDefaults } from './synth-options.ts';
import { Track } from './track.ts';
import { changeVoice, type VoiceOptions, voiceDefaults } from './voice-options.ts';
import { backlogOf, rawContextOf, whenLoaded } from './when-loaded.ts';

export interface AnalogPolySynthOptions extends AnalogSynthOptions {
  /** 1 to 256. Beyond it, a new note takes an old one's voice. */
  maxPolyphony: number;
  oscillator: VoiceOptions & Pick<NonNullable<NodeOptions['oscillator']>, 'hardSyncRatio'>;
}

const SIGNAL_NAMES = ['detune', 'duty', 'leak', 'cutoff', 'hardSyncRatio'] as const;
type SignalName = (typeof SIGNAL_NAMES)[number];
type Notes = Unit.Frequency | Unit.Frequency[];

/** Tone.PolySynth's methods on the one-node synth. It takes the voice's options. */
export class AnalogPolySynth extends Instrument<AnalogPolySynthOptions> {
  readonly name: string = 'AnalogPolySynth';
  readonly #core: SynthCore;
  readonly #backlog: Backlog;
  readonly #signals: Signals<SignalName>;
  readonly #sounding = new SoundingNotes();
  /** Gives back the node's headroom, so that a voice is as loud as Tone's. */
  readonly #makeUp = new Gain({ context: this.context, gain: 1 / VOICE_GAIN }).connect(this.output);
  #voice = voiceDefaults();
  #node: AudioWorkletNode | undefined;

  protected override _syncedRelease = (time: number) => this.releaseAll(time);

  constructor(options?: RecursivePartial<AnalogPolySynthOptions>);
  constructor(...args: unknown[]) {
    const options = optionsFromArguments(AnalogPolySynth.getDefaults(), args as unknown as IArguments);
    super(options);
    const [voice, nodeOptions] = this.#translate(options);
    this.#core = new SynthCore(rawContextOf(this.context), {
      ...resolveSynth(nodeOptions, this.context.sampleRate),
      extras: { isPaired: true },
    });
    this.#voice = voice;
    const values = {
      detune: 0,
      duty: 0.5,
      leak: 0,
      hardSyncRatio: 0,
      cutoff: SYNTH_PARAMS.cutoff.defaultValue,
      ...this.#core.state.values,
    };
    this.#signals = new Signals<SignalName>(this.context, values);
    this.#backlog = backlogOf(this.context);
    whenLoaded(this.context, (host) => {
      if (this.disposed) return;
      const node = host.createNode(nameOf('synth', host.context), this.#core.nodeOptions(host));
      this.#node = node;
      this.#signals.connect((name) => paramOf(node, name));
      connect(node, this.#makeUp);
      this.#core.attach(node);
    });
  }

  static override getDefaults(): AnalogPolySynthOptions {
    return { ...synthDefaults(), maxPolyphony: 32 };
  }

  #translate(options: Partial<AnalogPolySynthOptions>): [VoiceOptions, NodeOptions] {
    const { oscillator, detune, envelope, filter, maxPolyphony } = options;
    warnOfSynth('AnalogPolySynth', options, POLY_SYNTH_KEYS);
    warnUnknownKeys("AnalogPolySynth's oscillator", oscillator, POLY_VOICE_KEYS);
    warnOfEnvelope("AnalogPolySynth's filter.envelope", filter?.envelope);
    const [voice, sound] = changeVoice(this.#voice, oscillator ?? {});
    const shaping = { envelope: envelopeInSeconds(this, envelope), filter: filter && filterInNumbers(this, filter) };
    return [
      voice,
      { maxPolyphony, oscillator: { ...sound, detune, hardSyncRatio: oscillator?.hardSyncRatio }, ...shaping },
    ];
  }

  get detune(): Signal<'cents'> {
    return this.#signals.signal('detune');
  }

  get duty(): Signal<'number'> {
    return this.#signals.signal('duty');
  }

  get leak(): Signal<'hertz'> {
    return this.#signals.signal('leak');
  }

  /** The filter's frequency, before its envelope and key tracking. */
  get cutoff(): Signal<'frequency'> {
    return this.#signals.signal('cutoff');
  }

  get hardSyncRatio(): Signal<'number'> {
    return this.#signals.signal('hardSyncRatio');
  }

  get maxPolyphony(): number {
    return this.#core.state.play.maxPolyphony;
  }

  set maxPolyphony(maxPolyphony: number) {
    this.set({ maxPolyphony });
  }

  /** The notes that sound now, those that are releasing too. */
  get activeVoices(): number {
    return Math.min(this.maxPolyphony, this.#sounding.countAt(this.now()));
  }

  /** To a hundredth of a cent, so that 'A#4' and its frequency as Tone prints it are one note. */
  #keysOf(notes: Notes): number[] {
    return [notes].flat().map((note) => {
      const hz = checkNumber(`The frequency of the note ${describe(note)}`, this.toFrequency(note), 0.01, 1e6);
      return Math.round(1e4 * (69 + 12 * Math.log2(hz / 440))) / 1e4;
    });
  }

  /** An order that waits in the backlog is void if the synth is disposed of meanwhile. A later one is refused. */
  #order(play: (time: number) => void): (time: number) => void {
    return this.disposed ? play : (time) => this.disposed || play(time);
  }

  triggerAttack(notes: Notes, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    const seconds = checkNumber('time', this.toSeconds(time), 0);
    checkNumber('velocity', velocity, 0, 1);
    for (const key of this.#keysOf(notes)) {
      const track = new Track(this.#backlog);
      track.start(
        seconds,
        this.#order((heardAt) => this.#core.noteOn(key, velocity, heardAt)),
      );
      this.#sounding.start(key, track, seconds, this.now());
    }
    return this;
  }

  triggerRelease(notes: Notes, time?: Unit.Time): this {
    const seconds = checkNumber('time', this.toSeconds(time));
    for (const key of this.#keysOf(notes)) {
      const ended = this.#sounding.end(key, seconds, this.#core.state.play.envelope.release);
      const noteOff = this.#order((heardAt) => this.#core.noteOff(key, heardAt));
      (ended.track ?? new Track(this.#backlog)).end(ended.time, noteOff);
    }
    return this;
  }

  /** `duration` may be a list with one for each note, whose last goes for the rest. */
  override triggerAttackRelease(
    notes: Notes,
    duration: Unit.Time | Unit.Time[],
    time?: Unit.Time,
    velocity?: Unit.NormalRange,
  ): this {
    const seconds = this.toSeconds(time);
    const durations = [duration].flat().map((value) => checkNumber('duration', this.toSeconds(value), 0));
    checkNumber('The number of durations', durations.length, 1);
    this.triggerAttack(notes, seconds, velocity);
    for (const [i, note] of [notes].flat().entries())
      this.triggerRelease(note, seconds + durations[Math.min(i, durations.length - 1)]);
    return this;
  }

  releaseAll(time?: Unit.Time): this {
    // Notes that were triggered for "now" start a look-ahead later, and must go too.
    const seconds = checkNumber('time', Math.max(this.toSeconds(time), this.#sounding.lastStart(this.now())), 0);
    const held = this.#sounding.heldAt(seconds);
    // A late note ends at a time of its own, so then each is released by itself.
    const isAnyLate = () => held.some(({ track }) => track.lastNote?.isMissed);
    for (const { key, track } of held)
      track.end(
        seconds,
        this.#order((at) => isAnyLate() && this.#core.noteOff(key, at)),
      );
    const releaseAll = this.#order((at) => isAnyLate() || this.#core.schedule(at, ALL_NOTES_OFF));
    this.#backlog.add({ voice: this, run: () => releaseAll(seconds) });
    this.#sounding.endAll(seconds, seconds + this.#core.state.play.envelope.release);
    return this;
  }

  override sync(): this {
    if (!this._syncState()) return this;
    for (const method of ['triggerAttack', 'triggerRelease']) this._syncMethod(method, 1);
    for (const event of ['stop', 'pause', 'loopEnd'] as const) this.context.transport.on(event, this._syncedRelease);
    return this;
  }

  override get(): AnalogPolySynthOptions {
    const { maxPolyphony, envelope, filter } = structuredClone(this.#core.state.play);
    const [detune, duty, leak, frequency, hardSyncRatio] = SIGNAL_NAMES.map((name) => this.#signals.currentValue(name));
    const options = {
      volume: this.volume.value,
      maxPolyphony,
      detune,
      envelope,
      oscillator: { ...this.#voice, duty, leak, hardSyncRatio },
    };
    return { ...options, ...(filter && { filter: { ...filter, frequency } }) } as AnalogPolySynthOptions;
  }

  override set(props: RecursivePartial<AnalogPolySynthOptions>): this {
    const [voice, nodeOptions] = this.#translate(props as Partial<AnalogPolySynthOptions>);
    const state = resolveSynth(nodeOptions, this.context.sampleRate, this.#core.state);
    this.#core.change({ ...state, extras: { isPaired: true } });
    this.#signals.set(state.values);
    this.#voice = voice;
    if (props.volume !== undefined) this.volume.value = props.volume;
    return this;
  }

  override dispose(): this {
    super.dispose();
    this.#core.dispose();
    this.#signals.dispose();
    this.#makeUp.dispose();
    this.#node?.disconnect();
    this.#node = undefined;
    return this;
  }
}
