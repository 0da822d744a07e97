import { OfflineContext, optionsFromArguments, type Signal, type Unit } from 'tone';
import { checkChoice, checkInteger, checkNumber, warnUnknownKeys } from '../../worklet/settings/check.ts';
import type { WaveType } from '../../worklet/settings/waves.ts';
import type { Host } from '../context/host.ts';
import type { CustomWave } from '../context/waves/check-wave.ts';
import { checkFixed, resolveSound, type Sound } from '../oscillator/sound.ts';
import { type RecursivePartial, Source, type SourceOptions } from './bases.ts';
import { Circuit, OSCILLATOR_SIGNALS, type OscillatorSignal, planOf } from './circuit.ts';
import { Gate } from './gate.ts';
import { OSCILLATOR_KEYS } from './known-keys.ts';
import { Note, type NoteQueue } from './note-queue.ts';
import { defined, withNumbers } from './numbers.ts';
import { Signals } from './signals.ts';
import { inHz } from './synth-options.ts';
import {
  carrierOf,
  changeVoice,
  countOf,
  sourceOf,
  type VoiceOptions,
  voiceDefaults,
  withoutOldCount,
} from './voice-options.ts';
import {
  initialValueOf,
  type PlainType,
  parseType,
  prefixOf,
  type SourceType,
  type ToneWaveType,
} from './wave-types.ts';
import { queueOf, whenLoaded } from './when-loaded.ts';

export interface AnalogOscillatorOptions extends SourceOptions, VoiceOptions {
  frequency: Unit.Frequency;
  detune: Unit.Cents;
  hardSyncFrequency: Unit.Frequency;
}

const SIGNAL_DEFAULTS = { frequency: 440, detune: 0, hardSyncFrequency: 0, position: 0 };

/** A Tone Source that stands in for Oscillator and OmniOscillator, and so plays all of their types. */
export class AnalogOscillator extends Source<AnalogOscillatorOptions> {
  readonly name: string = 'AnalogOscillator';
  /** @internal */
  readonly queue: NoteQueue;
  /** @internal */
  lastNote: Note | undefined;
  readonly #signals: Signals<OscillatorSignal>;
  readonly #gate = new Gate(this.context, () => this.onstop(this));
  /** When the gate closes, which for a late note is after the time that the Source knows. */
  #closesAt = 0;
  #voice: VoiceOptions;
  #sound: Sound;
  #host: Host | undefined;
  #circuit: Circuit | undefined;

  constructor(frequency?: Unit.Frequency, type?: ToneWaveType);
  constructor(options?: Partial<AnalogOscillatorOptions>);
  constructor(...args: unknown[]) {
    // Without its default type, which would outrank partials.
    const defaults = { ...AnalogOscillator.getDefaults(), type: undefined } as unknown as AnalogOscillatorOptions;
    const options = optionsFromArguments(defaults, withNumbers(args) as unknown as IArguments, ['frequency', 'type']);
    super(options);
    warnUnknownKeys("AnalogOscillator's options", options, OSCILLATOR_KEYS);
    this.#voice = changeVoice(voiceDefaults(), options);
    this.#sound = this.#soundOf(this.#voice, options);
    const values = { ...SIGNAL_DEFAULTS, ...this.#valuesOf(this.#voice, this.#sound) };
    this.#signals = new Signals(this.context, values as Record<OscillatorSignal, number>);
    this.queue = queueOf(this.context);
    whenLoaded(this.context, (host) => {
      this.#host = host;
      this.#wire();
    });
  }

  static override getDefaults(): AnalogOscillatorOptions {
    return { ...Source.getDefaults(), ...voiceDefaults(), frequency: 440, detune: 0, hardSyncFrequency: 0 };
  }

  #soundOf(voice: VoiceOptions, { frequency, detune, hardSyncFrequency }: Partial<AnalogOscillatorOptions>): Sound {
    const hz = (value?: Unit.Frequency) => (value === undefined ? value : inHz(this, value));
    const pitch = { frequency: hz(frequency), detune, hardSyncFrequency: hz(hardSyncFrequency) };
    const sound = resolveSound({ ...carrierOf(voice), ...pitch }, this.context.sampleRate);
    sound.settings.unison.isEven = sourceOf(voice) === 'fat';
    return sound;
  }

  #valuesOf(voice: VoiceOptions, sound: Sound): Partial<Record<OscillatorSignal, number>> {
    const { width, harmonicity, modulationIndex } = voice;
    const { phase, ...values } = sound.values;
    const modulationFrequency = checkNumber('modulationFrequency', inHz(this, voice.modulationFrequency));
    return { ...values, width, harmonicity, modulationIndex, modulationFrequency };
  }

  /** As in Tone, another kind of source starts anew. */
  #wire(): void {
    if (!this.#host || this.disposed || this.#host.context.state === 'closed') return;
    if (this.#circuit?.plan === planOf(this.#voice, this.#sound)) this.#circuit.change(this.#voice, this.#sound);
    else {
      const wiring = { context: this.context, signals: this.#signals, gate: this.#gate, output: this.output };
      this.#circuit?.dispose();
      this.#circuit = new Circuit(this.#host, wiring, this.#voice, this.#sound);
    }
  }

  get frequency(): Signal<'frequency'> {
    return this.#signals.signal('frequency');
  }

  get detune(): Signal<'cents'> {
    return this.#signals.signal('detune');
  }

  /** 0 to 1. A pulse adds half its `width` to it. */
  get duty(): Signal<'number'> {
    return this.#signals.signal('duty');
  }

  get leak(): Signal<'hertz'> {
    return this.#signals.signal('leak');
  }

  /** 0 to 1. Where a `periodicWave` of several cycles is, from its first to its last. */
  get position(): Signal<'number'> {
    return this.#signals.signal('position');
  }

  get hardSyncFrequency(): Signal<'frequency'> {
    return this.#signals.signal('hardSyncFrequency');
  }

  get width(): Signal<'audioRange'> {
    return this.#signals.signal('width');
  }

  get modulationFrequency(): Signal<'frequency'> {
    return this.#signals.signal('modulationFrequency');
  }

  get harmonicity(): Signal<'positive'> {
    return this.#signals.signal('harmonicity');
  }

  get modulationIndex(): Signal<'positive'> {
    return this.#signals.signal('modulationIndex');
  }

  get modulationType(): PlainType {
    return this.#voice.modulationType;
  }

  set modulationType(modulationType: PlainType) {
    this.set({ modulationType });
  }

  get type(): ToneWaveType {
    return this.#voice.type;
  }

  set type(type: ToneWaveType) {
    this.set({ type });
  }

  get sourceType(): SourceType {
    return sourceOf(this.#voice);
  }

  set sourceType(source: SourceType) {
    const { base, count } = parseType(this.type);
    const wave = this.type === 'pulse' || this.type === 'pwm' ? 'sine' : `${base}${count || ''}`;
    checkChoice('sourceType', source, ['oscillator', 'fat', 'fm', 'am', 'pulse', 'pwm']);
    this.type = source === 'pulse' || source === 'pwm' ? source : (`${prefixOf(source)}${wave}` as ToneWaveType);
  }

  /** The wave, without its kind of source and its count of partials. */
  get baseType(): WaveType | 'pulse' | 'pwm' {
    return this.type === 'pulse' || this.type === 'pwm' ? this.type : parseType(this.type).base;
  }

  set baseType(base: WaveType | 'pulse' | 'pwm') {
    const type = base === 'pulse' || base === 'pwm' ? base : (`${prefixOf(this.sourceType)}${base}` as ToneWaveType);
    this.set({ type, partialCount: this.baseType === 'custom' ? 0 : this.partialCount });
  }

  get partials(): number[] {
    return [...this.#voice.partials];
  }

  set partials(partials: number[]) {
    this.set({ partials });
  }

  get periodicWave(): CustomWave | undefined {
    return this.#voice.periodicWave;
  }

  set periodicWave(periodicWave: CustomWave | undefined) {
    this.set({ periodicWave });
  }

  get partialCount(): number {
    return this.#voice.partialCount;
  }

  set partialCount(partialCount: number) {
    this.set({ partialCount });
  }

  /** Degrees by which the wave is delayed. */
  get phase(): Unit.Degrees {
    return this.#voice.phase;
  }

  set phase(phase: Unit.Degrees) {
    this.set({ phase });
  }

  get count(): number {
    return countOf(this.#voice);
  }

  set count(count: number) {
    this.set({ count });
  }

  get spread(): Unit.Cents {
    return this.#voice.spread;
  }

  set spread(spread: Unit.Cents) {
    this.set({ spread });
  }

  override get(): AnalogOscillatorOptions {
    const signals = Object.fromEntries(OSCILLATOR_SIGNALS.map((name) => [name, this.#signals.currentValue(name)]));
    const own = { ...this.#voice, partials: this.partials, count: this.count, ...signals };
    return { ...own, volume: this.volume.value, mute: this.mute } as AnalogOscillatorOptions;
  }

  override set(props: RecursivePartial<AnalogOscillatorOptions>): this {
    warnUnknownKeys("AnalogOscillator's options", props, OSCILLATOR_KEYS);
    const changes = defined(withNumbers(props)) as Partial<AnalogOscillatorOptions>;
    checkFixed(this.#sound, changes);
    const voice = changeVoice(this.#voice, withoutOldCount(this.#voice, changes));
    const sound = this.#soundOf(voice, changes);
    const values = Object.entries(this.#valuesOf(voice, sound)).filter(([name]) => name in changes);
    this.#sound = { ...sound, isStereo: this.#sound.isStereo };
    this.#voice = voice;
    this.#wire();
    this.#signals.set(Object.fromEntries(values));
    for (const key of ['volume', 'mute', 'onstop', 'sourceType', 'baseType'])
      if (key in changes) super.set({ [key]: Reflect.get(changes, key) });
    return this;
  }

  /** Makes the frequency follow the Transport's tempo. */
  syncFrequency(): this {
    this.context.transport.syncSignal(this.frequency);
    return this;
  }

  unsyncFrequency(): this {
    this.context.transport.unsyncSignal(this.frequency);
    return this;
  }

  /** The wave's value at its start. */
  getInitialValue(): Unit.AudioRange {
    return initialValueOf(this.#voice, this.phase);
  }

  /** Two cycles of the wave. */
  async asArray(length = 1024): Promise<Float32Array> {
    const { sampleRate } = this.context;
    const frequency = (2 * sampleRate) / checkInteger('length', length, 8, 2 ** 20);
    const context = new OfflineContext(1, (length + 0.5) / sampleRate, sampleRate);
    const options = this.get();
    const hardSyncFrequency = Math.min(
      sampleRate / 2,
      Math.abs((frequency * Number(options.hardSyncFrequency)) / Number(options.frequency)) || 0,
    );
    new AnalogOscillator({ ...options, context, frequency, hardSyncFrequency, detune: 0 }).toDestination().start(0);
    return (await context.render()).getChannelData(0).slice(0, length);
  }

  protected _start(time: Unit.Time): void {
    this.#startNote(this.toSeconds(time), (heardAt) => this.#open(heardAt));
  }

  protected _stop(time: Unit.Time): void {
    const seconds = this.toSeconds(time);
    // Time 0 is `unsync`'s "now".
    if (seconds > 0) this.queue.end(this.lastNote, seconds, (heardAt) => this.#close(heardAt));
    else {
      this.queue.cancel(this);
      this.lastNote = undefined;
      this.#close(0);
    }
  }

  protected _restart(time: Unit.Seconds): void {
    this.#startNote(time, (heardAt) => {
      // The note that this one was to prolong may have been skipped.
      if (this.#closesAt <= heardAt && !this._synced) this.#open(heardAt);
      else this.#gate.keepOpen(heardAt);
      this.#closesAt = Infinity;
    });
  }

  #startNote(time: number, open: (heardAt: number) => void): void {
    const [last, note] = [this.lastNote, new Note(time, this)];
    if (last && last.start < time)
      [last.end, last.stop] = [Math.min(last.end, time), Math.min(last.stop ?? time, time)];
    this.lastNote = note;
    this.queue.start(note, () => {
      const { heardAt, delay, stop } = note;
      if (heardAt !== undefined) {
        open(heardAt);
        // A late note that has an end gets the pitch and the ramps that it would have had.
        this.#signals.endReplay(heardAt);
        if (delay > 0 && stop !== undefined) this.#signals.replay(time, stop, heardAt);
      } else if (note === this.lastNote && this.#closesAt === 0) {
        // All of its notes were skipped. One of no length still calls onstop, for which Tone.PolySynth waits.
        const now = this.now();
        this.#open(now);
        this.#close(now);
      }
    });
  }

  #open(time: number): void {
    this.#gate.open(time, this.#sound.settings.type);
    this.#closesAt = Infinity;
  }

  #close(time: number): void {
    this.#gate.close(time);
    this.#closesAt = Math.min(this.#closesAt, time);
  }

  override dispose(): this {
    super.dispose();
    this.#gate.end();
    this.#circuit?.dispose();
    this.#circuit = undefined;
    this.#signals.dispose();
    return this;
  }
}
