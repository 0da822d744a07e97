import { ALL_NOTES_OFF, ALL_SOUND_OFF, PEDAL } from '../../worklet/dsp/synth/notes/events.ts';
import { CHANGES, type SynthMessage, synthDescriptors } from '../../worklet/protocol/messages.ts';
import { checkBoolean } from '../../worklet/settings/check.ts';
import { checkContext, explainCreation, nameOf, nativeHost, paramOf } from '../context/host.ts';
import type { Link } from '../context/link.ts';
import { WorkletNode } from '../context/worklet-node.ts';
import type { SynthNote } from './note.ts';
import { type AnalogSynthOptions, resolveSynth } from './options.ts';
import { SynthCore } from './synth-core.ts';

/** A polyphonic synth in one node. Every `when` is a time on the context's clock, and defaults to now. */
export class AnalogSynthNode extends WorkletNode {
  readonly #core: SynthCore;
  readonly #link: Link<SynthMessage>;
  #changes = 0;

  constructor(context: BaseAudioContext, options?: AnalogSynthOptions) {
    checkContext(context);
    const core = new SynthCore(context, resolveSynth(options, context.sampleRate));
    try {
      super(
        context,
        nameOf('synth', context),
        core.nodeOptions(nativeHost(context)),
        synthDescriptors(context.sampleRate),
      );
    } catch (error) {
      throw explainCreation(error, context);
    }
    this.#core = core;
    this.#link = core.attach(this);
  }

  /** Cents, a-rate. */
  get detune(): AudioParam {
    return paramOf(this, 'detune');
  }

  /** 0 to 1, a-rate. */
  get duty(): AudioParam {
    return paramOf(this, 'duty');
  }

  /** The integrator's corner in Hz, k-rate. */
  get leak(): AudioParam {
    return paramOf(this, 'leak');
  }

  /** The filter's frequency in Hz, before its envelope and key tracking, a-rate. */
  get cutoff(): AudioParam {
    return paramOf(this, 'cutoff');
  }

  /** The wave's frequency over the note's, which restarts it; 0 is off. a-rate. */
  get hardSyncRatio(): AudioParam {
    return paramOf(this, 'hardSyncRatio');
  }

  /** `note` is a MIDI number, and may have a fraction. `velocity`, 0 to 1, scales the level, and 0 is a note-off. */
  noteOn(note: number, velocity?: number, when?: number): SynthNote {
    return this.#core.noteOn(note, velocity, when);
  }

  /** Releases the oldest note of this pitch. */
  noteOff(note: number, when?: number): void {
    this.#core.noteOff(note, when);
  }

  /** Moves the voices that play `note` to this many semitones from it. */
  bend(note: number, semitones: number, when?: number): void {
    this.#core.bend(note, semitones, when);
  }

  /** The sustain pedal. */
  sustain(isDown: boolean, when?: number): void {
    this.#core.schedule(when, PEDAL, 0, Number(checkBoolean('isDown', isDown)));
  }

  /** Releases every note that sounds at that time, and lifts the pedal. */
  allNotesOff(when?: number): void {
    this.#core.schedule(when, ALL_NOTES_OFF);
  }

  /** As `allNotesOff`, but every voice fades out in 6 ms. */
  allSoundOff(when?: number): void {
    this.#core.schedule(when, ALL_SOUND_OFF);
  }

  /** Plays one MIDI 1.0 message, such as the `data` of a Web MIDI event. */
  midi(bytes: ArrayLike<number>, when?: number): void {
    this.#core.midi(bytes, when);
  }

  /** Drops all that is scheduled from `when` on. Notes that have begun by then keep their note-offs. */
  cancel(when?: number): void {
    this.#core.cancel(when);
  }

  /** Changes any of the options, without a click. An engine, its options, `amplitude` and `oversample` are fixed. */
  set(options: AnalogSynthOptions): void {
    const state = resolveSynth(options, this.context.sampleRate, this.#core.state);
    this.#core.change(state);
    const values = Object.entries(state.values);
    if (values.length === 0) return;
    this.#count();
    try {
      for (const [name, value] of values) paramOf(this, name).value = value;
    } finally {
      this.#count();
    }
  }

  #count(): void {
    paramOf(this, CHANGES).value = ++this.#changes % 1024;
  }

  override disconnect(): void;
  override disconnect(output: number): void;
  override disconnect(destination: AudioNode, output?: number, input?: number): void;
  override disconnect(destination: AudioParam, output?: number): void;
  override disconnect(...args: unknown[]): void {
    Reflect.apply(super.disconnect, this, args);
    this.#link.reconnect();
  }

  /** Silences the synth for good, so that it stops costing CPU and can be collected. */
  dispose(): void {
    this.#core.dispose();
    this.disconnect();
  }
}
