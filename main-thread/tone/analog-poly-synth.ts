import { type AMSynth, connect, type FMSynth, Gain, type MonoSynth, type Signal, type Synth, type Unit } from 'tone';
import { checkNumber, describe } from '../../worklet/settings/check.ts';
import { SYNTH_PARAM_NAMES, type SynthParamName } from '../../worklet/settings/synth-params.ts';
import { nameOf, paramOf } from '../context/host.ts';
import { checkFixed } from '../oscillator/sound.ts';
import { SynthCore } from '../synth/synth-core.ts';
import type { AnalogMonoSynth } from './analog-mono-synth.ts';
import type { AnalogSynth } from './analog-synth.ts';
import { Instrument, type InstrumentOptions, type RecursivePartial } from './bases.ts';
import { warnOfPolyPatch } from './known-keys.ts';
import { withNumbers } from './numbers.ts';
import { type Form, readForm } from './poly-forms.ts';
import { type PolyNote, PolyNotes } from './poly-notes.ts';
import { changePatch, envelopesOf, type Patch, type Translation, translate } from './poly-patch.ts';
import { Signals } from './signals.ts';
import {
  type AmVoiceOptions,
  type AnalogMonoSynthOptions,
  type AnalogSynthOptions,
  type FmVoiceOptions,
  synthDefaults,
} from './synth-options.ts';
import { countOf, withoutOldCount } from './voice-options.ts';
import { rawContextOf, whenLoaded } from './when-loaded.ts';

interface PolyOptions {
  /** 1 to 256. Beyond it, a new note takes an old one's voice. */
  maxPolyphony: number;
  oscillator: AnalogSynthOptions['oscillator'] & { hardSyncRatio?: number };
}

export interface AnalogPolySynthOptions extends Omit<AnalogSynthOptions, 'oscillator'>, PolyOptions {}

type PolyVoice = Synth | MonoSynth | FMSynth | AMSynth | AnalogSynth | AnalogMonoSynth;
type VoiceClass<Voice> = new (...options: never[]) => Voice;
type OptionsOf<Voice> = Voice extends { filterEnvelope: unknown }
  ? AnalogMonoSynthOptions & PolyOptions
  : Voice extends { modulationEnvelope: unknown }
    ? (Voice extends { modulationIndex: unknown } ? FmVoiceOptions : AmVoiceOptions) & PolyOptions
    : AnalogPolySynthOptions;
type Notes = Unit.Frequency | Unit.Frequency[];

/** Tone.PolySynth, for the voices Synth, MonoSynth, FMSynth and AMSynth, in one node. */
export class AnalogPolySynth<Voice extends PolyVoice = AnalogSynth> extends Instrument<OptionsOf<Voice>> {
  readonly name: string = 'AnalogPolySynth';
  readonly #core: SynthCore;
  readonly #notes: PolyNotes;
  readonly #signals: Signals<SynthParamName>;
  readonly #makeUp: Gain;
  readonly #hasVoice: boolean;
  readonly #audible: Form['audible'];
  #patch: Patch;
  #translation: Translation;
  /** The notes of the last attack. */
  #attacked: (PolyNote | undefined)[] = [];
  #node: AudioWorkletNode | undefined;

  protected override _syncedRelease = (time: number) => this.releaseAll(time);

  constructor(voice?: VoiceClass<Voice>, options?: RecursivePartial<OptionsOf<Voice>>);
  constructor(
    options?: Partial<
      InstrumentOptions & {
        voice: VoiceClass<Voice>;
        options: RecursivePartial<OptionsOf<Voice>>;
        maxPolyphony: number;
      }
    >,
  );
  constructor(options?: RecursivePartial<AnalogPolySynthOptions>);
  constructor(first?: unknown, second?: unknown) {
    const { own, hasVoice, defaults, changes, audible } = readForm(first, second);
    super(own);
    warnOfPolyPatch(changes, defaults);
    this.#hasVoice = hasVoice;
    this.#audible = audible;
    this.#patch = changePatch(defaults, changes);
    this.#translation = translate(this, this.#patch, this.context.sampleRate);
    const { state, gain } = this.#translation;
    this.#core = new SynthCore(rawContextOf(this.context), state);
    this.#notes = new PolyNotes(this, this.#core, () => envelopesOf(this.#patch));
    this.#signals = new Signals(this.context, state.values);
    this.#makeUp = new Gain({ context: this.context, gain }).connect(this.output);
    whenLoaded(this.context, (host) => {
      if (this.disposed) return;
      const options = { ...this.#core.nodeOptions(host), parameterData: state.values };
      const node = host.createNode(nameOf('synth', host.context), options);
      this.#node = node;
      this.#signals.connect((name) => paramOf(node, name));
      connect(node, this.#makeUp);
      this.#core.attach(node);
    });
  }

  static override getDefaults(): AnalogPolySynthOptions {
    return { ...synthDefaults(), maxPolyphony: 32 };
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
    this.#change({ maxPolyphony: withNumbers(maxPolyphony) });
  }

  /** The notes that sound now, those that are releasing too. */
  get activeVoices(): number {
    return this.disposed ? 0 : Math.min(this.maxPolyphony, this.#notes.count);
  }

  /** To a hundredth of a cent, so that 'A#4' and its frequency as Tone prints it are one note. A rest has no key. */
  #keysOf(notes?: Notes | null): (number | undefined)[] {
    return [notes].flat().map((note) => {
      if (!note || this.disposed) return undefined;
      const hz = checkNumber(`The frequency of the note ${describe(note)}`, this.toFrequency(note), 0.01, 1e6);
      return Math.round(1e4 * (69 + 12 * Math.log2(hz / 440))) / 1e4;
    });
  }

  triggerAttack(notes: Notes, time?: Unit.Time, velocity: Unit.NormalRange = 1): this {
    // Offline, the Transport's events come up to a block after their time, and Tone's sources start only then.
    const earliest = this.context.isOffline ? this.context.currentTime : 0;
    const seconds = Math.max(earliest, checkNumber('time', this.toSeconds(time), 0));
    const level = checkNumber('velocity', withNumbers(velocity), 0, 127);
    this.#attacked = this.#keysOf(notes).map((key) =>
      key === undefined ? key : this.#notes.attack(key, level, seconds),
    );
    return this;
  }

  triggerRelease(notes?: Notes, time?: Unit.Time): this {
    const seconds = checkNumber('time', this.toSeconds(time));
    // Tone's own forms drop a release that is timed before its note, as Tone does.
    const waits = time === undefined ? 'always' : this.#hasVoice ? 'never' : 'if none is held';
    for (const key of this.#keysOf(notes)) if (key !== undefined) this.#notes.release(key, seconds, waits);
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
    this.#attacked = [];
    this.triggerAttack(notes, seconds, velocity);
    for (const [i, note] of [notes].flat().entries()) {
      const [attacked, end] = [this.#attacked[i], seconds + durations[Math.min(i, durations.length - 1)]];
      // A synth that is synced to the Transport has only scheduled its attack.
      if (attacked) this.#notes.releaseOwn(attacked, end);
      else this.triggerRelease(note, end);
    }
    return this;
  }

  releaseAll(time?: Unit.Time): this {
    if (!this.disposed) this.#notes.releaseAll(checkNumber('time', this.toSeconds(time)));
    return this;
  }

  override sync(): this {
    if (!this._syncState()) return this;
    for (const method of ['triggerAttack', 'triggerRelease']) this._syncMethod(method, 1);
    for (const event of ['stop', 'pause', 'loopEnd'] as const) this.context.transport.on(event, this._syncedRelease);
    return this;
  }

  override get(): OptionsOf<Voice> {
    const { filter, ...patch } = withNumbers(this.#patch);
    const [detune, duty, leak, frequency, hardSyncRatio] = SYNTH_PARAM_NAMES.map((name) =>
      this.#signals.currentValue(name),
    );
    const { type } = patch.oscillator;
    const oscillator = {
      ...patch.oscillator,
      count: countOf(patch.oscillator),
      leak,
      hardSyncRatio,
      ...(type !== 'pulse' && { duty }),
    };
    return {
      ...patch,
      ...(!this.#hasVoice && { volume: this.volume.value }),
      ...(filter && { filter: patch.filterEnvelope ? filter : { ...filter, frequency } }),
      detune,
      oscillator,
      ...(patch.modulation && { modulation: { ...patch.modulation, count: countOf(patch.modulation) } }),
    } as OptionsOf<Voice>;
  }

  override set(props: RecursivePartial<OptionsOf<Voice>>): this {
    const changes = this.#audible(withNumbers(props) as Partial<Patch>);
    for (const name of ['oscillator', 'modulation'] as const)
      if (changes[name] && this.#patch[name]) changes[name] = withoutOldCount(this.#patch[name], changes[name]);
    warnOfPolyPatch(changes, this.#patch);
    this.#change(this.#hasVoice ? changes : { ...changes, volume: undefined });
    if (!this.#hasVoice && changes.volume !== undefined) this.volume.value = changes.volume;
    return this;
  }

  #change(changes: Partial<Patch>): void {
    const { oscillator, oscillator2, isStereo } = this.#core.state;
    checkFixed({ ...oscillator.sound, isStereo }, changes.oscillator ?? {});
    if (oscillator2 && this.#patch.modulation) checkFixed({ ...oscillator2.sound, isStereo }, changes.modulation ?? {});
    const patch = changePatch(this.#patch, changes);
    const translation = translate(this, patch, this.context.sampleRate);
    const { state, gain } = translation;
    const before = this.#translation;
    [this.#patch, this.#translation] = [patch, translation];
    if (this.disposed) return;
    // Offline, settings arrive before the first note has sounded. So there a later envelope goes as events instead.
    const isLater = this.context.isOffline && this.now() > 0;
    const { envelope, filter } = this.#core.state.extras ?? {};
    const kept = {
      envelope,
      filter: state.extras.filter && { ...state.extras.filter, envelope: (filter ?? state.extras.filter).envelope },
    };
    this.#core.change({
      ...state,
      isStereo,
      extras: { ...state.extras, ...(isLater && kept) },
    });
    if (isLater) this.#notes.shapeFrom(this.now());
    // A Signal keeps the value that it was given, unless this call names it or moves it.
    const named = {
      ...changes.oscillator,
      ...changes,
      cutoff: changes.filterEnvelope?.baseFrequency ?? changes.filter?.frequency,
    };
    const isNew = (name: SynthParamName) =>
      named[name] !== undefined || state.values[name] !== before.state.values[name];
    this.#signals.set(Object.fromEntries(SYNTH_PARAM_NAMES.filter(isNew).map((name) => [name, state.values[name]])));
    if (gain !== before.gain) this.#makeUp.gain.value = gain;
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
