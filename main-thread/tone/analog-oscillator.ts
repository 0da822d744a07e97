import { connect, OfflineContext, optionsFromArguments, type Signal, type Unit } from 'tone';
import { checkInteger, warnUnknownKeys } from '../../worklet/dsp/core/check.ts';
import type { WaveType } from '../../worklet/dsp/core/waves.ts';
import { GATE } from '../../worklet/protocol/gate.ts';
import { type Host, nameOf, paramOf } from '../context/host.ts';
import { OscillatorCore } from '../oscillator/oscillator-core.ts';
import {
  changeSound,
  type AnalogOscillatorOptions as NodeOptions,
  resolveSound,
  type Sound,
} from '../oscillator/sound.ts';
import type { Note } from './backlog.ts';
import { type RecursivePartial, Source, type SourceOptions } from './bases.ts';
import { Gate } from './gate.ts';
import { OSCILLATOR_KEYS } from './known-keys.ts';
import { Signals } from './signals.ts';
import { Track } from './track.ts';
import { baseTypeOf, changeVoice, type ToneWaveType, type VoiceOptions, voiceDefaults } from './voice-options.ts';
import { backlogOf, whenLoaded } from './when-loaded.ts';

export interface AnalogOscillatorOptions extends SourceOptions, VoiceOptions {
  frequency: Unit.Frequency;
  detune: Unit.Cents;
  hardSyncFrequency: Unit.Frequency;
}

const SIGNAL_NAMES = ['frequency', 'detune', 'duty', 'leak', 'hardSyncFrequency'] as const;
type SignalName = (typeof SIGNAL_NAMES)[number];

/** A Tone Source that stands in for Oscillator, PulseOscillator, PWMOscillator and FatOscillator. */
export class AnalogOscillator extends Source<AnalogOscillatorOptions> {
  readonly name: string = 'AnalogOscillator';
  /** @internal */
  readonly track: Track;
  readonly #signals: Signals<SignalName>;
  readonly #gate = new Gate(this.context, () => this.onstop(this));
  /** When the gate closes, which for a late note is after the time that the Source knows. */
  #closesAt = 0;
  #voice: VoiceOptions;
  #sound: Sound;
  #core: OscillatorCore | undefined;
  #node: AudioWorkletNode | undefined;

  constructor(frequency?: Unit.Frequency, type?: ToneWaveType);
  constructor(options?: Partial<AnalogOscillatorOptions>);
  constructor(...args: unknown[]) {
    const options = optionsFromArguments(AnalogOscillator.getDefaults(), args as unknown as IArguments, [
      'frequency',
      'type',
    ]);
    super(options);
    warnUnknownKeys("AnalogOscillator's options", options, OSCILLATOR_KEYS);
    const [voice, sound] = changeVoice(voiceDefaults(), options);
    this.#voice = voice;
    this.#sound = resolveSound({ ...sound, ...this.#pitchOf(options) }, this.context.sampleRate);
    const { values } = this.#sound;
    this.#signals = new Signals<SignalName>(this.context, {
      frequency: 440,
      detune: 0,
      duty: 0.5,
      leak: 0,
      hardSyncFrequency: 0,
      ...values,
    });
    this.track = new Track(backlogOf(this.context));
    // A note of no length still calls onstop, for which Tone.PolySynth waits before it uses a voice again.
    this.track.onDropped = (time) => {
      this.#open(time);
      this.#close(time);
    };
    whenLoaded(this.context, (host) => this.disposed || this.#createNode(host, values));
  }

  static override getDefaults(): AnalogOscillatorOptions {
    return { ...Source.getDefaults(), ...voiceDefaults(), frequency: 440, detune: 0, hardSyncFrequency: 0 };
  }

  #pitchOf({ frequency, detune, hardSyncFrequency }: Partial<AnalogOscillatorOptions>): NodeOptions {
    const hz = (value?: Unit.Frequency) =>
      value === undefined || typeof value === 'number' ? value : this.toFrequency(value);
    return { frequency: hz(frequency), detune, hardSyncFrequency: hz(hardSyncFrequency) };
  }

  #createNode(host: Host, values: Sound['values']): void {
    const core = new OscillatorCore(host, { ...this.#sound, values: { ...values, phase: -this.#voice.phase / 360 } });
    const node = host.createNode(nameOf('oscillator', host.context), core.nodeOptions);
    core.attach(node, () => node.disconnect());
    this.#core = core;
    this.#node = node;
    this.#signals.connect((name) =>
      name === 'frequency' || name === 'detune' ? paramOf(node, name) : core.sideParam(name),
    );
    connect(node, this.output);
    this.#gate.attach(paramOf(node, GATE), core);
  }

  get frequency(): Signal<'frequency'> {
    return this.#signals.signal('frequency');
  }

  get detune(): Signal<'cents'> {
    return this.#signals.signal('detune');
  }

  /** 0 to 1. For a pulse's `width`, it is (1 + width) / 2. */
  get duty(): Signal<'number'> {
    return this.#signals.signal('duty');
  }

  get leak(): Signal<'hertz'> {
    return this.#signals.signal('leak');
  }

  get hardSyncFrequency(): Signal<'frequency'> {
    return this.#signals.signal('hardSyncFrequency');
  }

  get type(): ToneWaveType {
    return this.#voice.type;
  }

  set type(type: ToneWaveType) {
    this.set({ type });
  }

  /** The type without its count of partials. */
  get baseType(): WaveType {
    return baseTypeOf(this.type);
  }

  set baseType(type: WaveType) {
    this.set({ type, partialCount: this.type === 'custom' ? 0 : this.partialCount });
  }

  get partials(): number[] {
    return [...this.#voice.partials];
  }

  set partials(partials: number[]) {
    this.set({ partials });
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
    return this.#voice.count;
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
    const signals = Object.fromEntries(SIGNAL_NAMES.map((name) => [name, this.#signals.currentValue(name)]));
    const own = { ...this.#voice, partials: this.partials, ...signals };
    return { ...own, volume: this.volume.value, mute: this.mute } as AnalogOscillatorOptions;
  }

  override set(props: RecursivePartial<AnalogOscillatorOptions>): this {
    warnUnknownKeys("AnalogOscillator's options", props, OSCILLATOR_KEYS);
    const changes = props as Partial<AnalogOscillatorOptions>;
    const [voice, given] = changeVoice(this.#voice, changes);
    this.#sound = changeSound(this.#sound, { ...given, ...this.#pitchOf(changes) }, this.context.sampleRate);
    if (this.#core && voice.phase !== this.#voice.phase) this.#core.sideParam('phase').value = -voice.phase / 360;
    this.#voice = voice;
    this.#core?.sender.change(this.#sound);
    this.#signals.set(this.#sound.values);
    for (const key of ['volume', 'mute', 'onstop'] as const) if (key in changes) super.set({ [key]: changes[key] });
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
    this.track.start(this.toSeconds(time), (heardAt, note) => {
      this.#open(heardAt);
      this.#alignSignals(heardAt, note);
    });
  }

  protected _stop(time: Unit.Time): void {
    const seconds = this.toSeconds(time);
    // Time 0 is `unsync`'s "now".
    if (seconds > 0) this.track.end(seconds, (heardAt) => this.#close(heardAt));
    else {
      this.track.clear();
      this.#close(0);
    }
  }

  protected _restart(time: Unit.Seconds): void {
    this.track.start(time, (heardAt, note) => {
      // The note that this one was to prolong may have been dropped.
      if (this.#closesAt <= heardAt && !this._synced) this.#open(heardAt);
      else this.#gate.keepOpen(heardAt);
      this.#closesAt = Infinity;
      this.#alignSignals(heardAt, note);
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

  /** A late note that has an end gets the pitch and the ramps that it would have had. */
  #alignSignals(heardAt: number, { start, stop, next, isDelayed }: Note): void {
    this.#signals.endReplay(heardAt);
    const end = Math.min(stop ?? Infinity, next);
    if (isDelayed && end < Infinity) this.#signals.replay(start, end, heardAt);
  }

  override dispose(): this {
    super.dispose();
    this.#gate.end();
    this.#signals.dispose();
    // Disconnected, the node is run by the context itself, and so reaches its end.
    this.#node?.disconnect();
    this.#node = undefined;
    this.#core = undefined;
    return this;
  }
}
