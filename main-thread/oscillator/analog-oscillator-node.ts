// The drop-in for OscillatorNode. It follows the Web Audio specification's section of that name.

import { eventTime, frameAt, GATE, GATE_ENDED, startFrameAt } from '../../worklet/protocol/gate.ts';
import { type OscillatorMessage, oscillatorDescriptors } from '../../worklet/protocol/messages.ts';
import { describe } from '../../worklet/settings/check.ts';
import type { Unison } from '../../worklet/settings/unison.ts';
import { WAVE_TYPES, type WaveType } from '../../worklet/settings/waves.ts';
import { fire } from '../context/fire.ts';
import { checkContext, explainCreation, nameOf, nativeHost, paramOf } from '../context/host.ts';
import type { Link } from '../context/link.ts';
import { offlineHooks } from '../context/offline.ts';
import { wake } from '../context/silent-sink.ts';
import { type CustomWave, checkWave } from '../context/waves/store.ts';
import { WorkletNode } from '../context/worklet-node.ts';
import { OscillatorCore } from './oscillator-core.ts';
import { type AnalogOscillatorOptions, changeSound, resolveSound, toFinite } from './sound.ts';

type EndedHandler<Node = AnalogOscillatorNode> = (this: Node, event: Event) => unknown;

/** Some 3,000 years. Later times would overflow a browser's frame counter. */
const NEVER_SECONDS = 1e11;

/**
 * `Type` is only what `type` reads as. It is inferred as `OscillatorType` where an `OscillatorNode` is expected, which
 * makes a new node assignable there.
 */
export class AnalogOscillatorNode<Type extends WaveType = WaveType> extends WorkletNode {
  readonly #frequency = paramOf(this, 'frequency');
  readonly #detune = paramOf(this, 'detune');
  readonly #gate = paramOf(this, GATE);
  readonly #core: OscillatorCore;
  readonly #link: Link<OscillatorMessage>;
  #start: { frame: number; gate: number } | undefined;
  #stopFrame = Number.POSITIVE_INFINITY;
  #onended: EndedHandler | null = null;

  constructor(context: BaseAudioContext, options?: AnalogOscillatorOptions) {
    checkContext(context);
    const sound = resolveSound(options, context.sampleRate);
    let core: OscillatorCore;
    try {
      core = new OscillatorCore(nativeHost(context), sound, options);
      super(context, nameOf('oscillator', context), core.nodeOptions, oscillatorDescriptors(context.sampleRate));
    } catch (error) {
      throw explainCreation(error, context);
    }
    this.#core = core;
    this.#link = core.attach(this, () => fire(this, 'ended'));
    // The processor's word that it has ended may arrive after an offline render has resolved.
    offlineHooks(context)?.after.add(() => {
      if (this.#stopFrame <= (context as OfflineAudioContext).length) this.#link.end();
    });
  }

  /** Hz, a-rate. Negative runs the wave backwards. */
  get frequency(): AudioParam {
    return this.#frequency;
  }

  /** Cents, a-rate. */
  get detune(): AudioParam {
    return this.#detune;
  }

  /** The share of a cycle that a square is high or a triangle rises, a-rate. */
  get duty(): AudioParam {
    return this.#core.sideParam('duty');
  }

  /** The integrator's corner in Hz, k-rate. */
  get leak(): AudioParam {
    return this.#core.sideParam('leak');
  }

  /** Cycles added to the running phase, a-rate. */
  get phase(): AudioParam {
    return this.#core.sideParam('phase');
  }

  /** Hz, a-rate. The phase restarts at this rate; 0 is off. */
  get hardSyncFrequency(): AudioParam {
    return this.#core.sideParam('hardSyncFrequency');
  }

  /** 0 to 1, a-rate. Where a wave of several cycles is, from its first to its last. */
  get position(): AudioParam {
    return this.#core.sideParam('position');
  }

  /** Changing it keeps the phase. As on `OscillatorNode`, an unknown name is ignored with a warning. */
  get type(): Type {
    return this.#core.sender.sound.settings.type as Type;
  }

  set type(type: WaveType) {
    const name = String(type) as WaveType;
    if (WAVE_TYPES.includes(name)) this.#change({ type: name });
    else console.warn(`blitloop ignored the type ${describe(type)}. The types are ${WAVE_TYPES.join(', ')}.`);
  }

  /** Assign any of its parts to change them, as in `node.unison = { spread: 40 }`. */
  get unison(): Readonly<Unison> {
    return Object.freeze({ ...this.#core.sender.sound.settings.unison });
  }

  set unison(changes: Partial<Unison>) {
    this.#change({ unison: changes });
  }

  setPeriodicWave(wave: CustomWave): void {
    this.#change({ periodicWave: checkWave(wave) });
  }

  #change(changes: AnalogOscillatorOptions): void {
    const { sender } = this.#core;
    sender.change(changeSound(sender.sound, changes, this.context.sampleRate));
  }

  get onended(): EndedHandler<AudioScheduledSourceNode> | null {
    return this.#onended as EndedHandler<AudioScheduledSourceNode> | null;
  }

  set onended(handler: EndedHandler | null) {
    this.#onended = typeof handler === 'function' ? handler : null;
    if (this.#onended) this.addEventListener('ended', this.#callOnended);
    else this.removeEventListener('ended', this.#callOnended);
  }

  readonly #callOnended = (event: Event) => this.#onended?.call(this, event);

  start(when = 0): void {
    const seconds = this.#checkTime(
      when,
      this.#start && 'start cannot be called twice. Make a new node for each note.',
    );
    const { sampleRate, currentTime } = this.context;
    const frame = startFrameAt(seconds, sampleRate, this.type);
    this.#start = { frame, gate: this.#core.openGate(frame, seconds < currentTime ? 0 : frame - seconds * sampleRate) };
    this.#gate.setValueAtTime(this.#start.gate, eventTime(frame, sampleRate));
    this.#releaseAfter(frame);
    wake(this.context);
  }

  /** Pages drop LFOs without stopping them. So once the note has begun, only a pending stop keeps it running unheard. */
  #releaseAfter(startFrame: number): void {
    const { context } = this;
    const release = () => {
      if (this.#stopFrame === Number.POSITIVE_INFINITY) this.#link.runOnlyWhenPulled();
    };
    const onResume = offlineHooks(context)?.onResume;
    // A message would reach an offline render at a different frame each time, so that goes by its suspensions.
    if (!onResume) this.#link.onStarted = release;
    onResume?.add(function check() {
      if (frameAt(context.currentTime, context.sampleRate) <= startFrame) return;
      onResume.delete(check);
      release();
    });
  }

  stop(when = 0): void {
    const seconds = this.#checkTime(when, !this.#start && 'stop cannot be called before start.');
    const { sampleRate, currentTime } = this.context;
    const now = frameAt(currentTime, sampleRate);
    if (!this.#start || this.#stopFrame < now) return;
    this.#link.keepRunning();
    const frame = Math.max(now, frameAt(seconds, sampleRate));
    // The last call wins, so this takes back the earlier stop, and with it any start that lay behind either.
    const undoFrom = Math.min(frame, this.#stopFrame);
    this.#gate.cancelScheduledValues(eventTime(undoFrom, sampleRate));
    if (undoFrom <= this.#start.frame || undoFrom === now) {
      if (this.#start.frame < frame)
        this.#gate.setValueAtTime(this.#start.gate, eventTime(this.#start.frame, sampleRate));
    }
    this.#gate.setValueAtTime(GATE_ENDED, eventTime(frame, sampleRate));
    this.#stopFrame = frame;
  }

  override disconnect(): void;
  override disconnect(output: number): void;
  override disconnect(destination: AudioNode, output?: number, input?: number): void;
  override disconnect(destination: AudioParam, output?: number): void;
  override disconnect(...args: unknown[]): void {
    Reflect.apply(super.disconnect, this, args);
    this.#link.reconnect();
  }

  #checkTime(when: unknown, misuse: string | false | undefined): number {
    const seconds = toFinite('when', when);
    if (misuse) throw new DOMException(misuse, 'InvalidStateError');
    if (seconds < 0) throw new RangeError(`when must be a time of at least 0, but is ${seconds}.`);
    return Math.min(seconds, NEVER_SECONDS);
  }
}
