// AnalogSynth's filter: the response of the one-node synth's, from Tone's own parts.
import {
  type BaseContext,
  BiquadFilter,
  Envelope,
  Gain,
  gainToDb,
  type Param,
  Signal,
  ToneAudioNode,
  type ToneAudioNodeOptions,
} from 'tone';
import { checkGroup, checkNumber } from '../../worklet/settings/check.ts';
import { type FilterSettings, resolveFilter } from '../../worklet/settings/synth.ts';
import { SYNTH_PARAMS } from '../../worklet/settings/synth-params.ts';
import type { RecursivePartial } from './bases.ts';
import { warnOfEnvelope } from './known-keys.ts';
import { withNumbers } from './numbers.ts';
import { inHz, inSeconds, type ToneFilter } from './synth-options.ts';

type VoiceFilterOptions = ToneFilter & ToneAudioNodeOptions;

const KEYS = ['type', 'frequency', 'Q', 'octaves', 'keyTracking', 'envelope'];
const MIDDLE_C_HZ = 440 * 2 ** (-9 / 12);

export class VoiceFilter extends ToneAudioNode<VoiceFilterOptions> {
  readonly name: string = 'VoiceFilter';
  readonly input: BiquadFilter;
  readonly output: BiquadFilter;
  /** The cutoff, before the envelope and key tracking. */
  readonly frequency: Param<'frequency'>;
  readonly envelope: Envelope;
  readonly #depth: Gain;
  readonly #tracking: Signal<'cents'>;
  #settings: FilterSettings = resolveFilter({});

  /** @internal */
  constructor(context: BaseContext) {
    super({ context });
    this.input = new BiquadFilter({ context, frequency: SYNTH_PARAMS.cutoff.defaultValue });
    this.output = this.input;
    this.frequency = this.input.frequency;
    this.envelope = new Envelope({ context, ...this.#settings.envelope });
    this.#depth = new Gain({ context, gain: 0 });
    this.#tracking = new Signal({ context, units: 'cents' });
    this.#tracking.connect(this.input.detune);
    this.envelope.connect(this.#depth);
    this.#depth.connect(this.input.detune);
    // So that an assignment that would do nothing throws.
    for (const name of ['frequency', 'envelope']) Object.defineProperty(this, name, { writable: false });
    Object.preventExtensions(this);
  }

  get type(): ToneFilter['type'] {
    return this.#settings.type;
  }

  set type(type: ToneFilter['type']) {
    this.set({ type });
  }

  get Q(): ToneFilter['Q'] {
    return this.#settings.Q;
  }

  set Q(Q: ToneFilter['Q']) {
    this.set({ Q });
  }

  get octaves(): ToneFilter['octaves'] {
    return this.#settings.octaves;
  }

  set octaves(octaves: ToneFilter['octaves']) {
    this.set({ octaves });
  }

  get keyTracking(): ToneFilter['keyTracking'] {
    return this.#settings.keyTracking;
  }

  set keyTracking(keyTracking: ToneFilter['keyTracking']) {
    this.set({ keyTracking });
  }

  override get(): VoiceFilterOptions {
    const { slope, ...settings } = this.#settings;
    const filter = { ...settings, frequency: this.frequency.value, envelope: this.envelope.get() };
    return filter as unknown as VoiceFilterOptions;
  }

  override set(props: RecursivePartial<VoiceFilterOptions>): this {
    const changes = checkGroup('filter', withNumbers(props) as Partial<ToneFilter>, KEYS);
    warnOfEnvelope("AnalogSynth's filter.envelope", changes.envelope);
    const { frequency, envelope, ...rest } = changes;
    const [attack, decay, release] = [envelope?.attack, envelope?.decay, envelope?.release].map(
      (time) => time && inSeconds(this, time),
    ) as (number | undefined)[];
    const settings = resolveFilter(
      { ...rest, envelope: { attack, decay, sustain: envelope?.sustain, release } },
      this.#settings,
    );
    if (settings.type === 'ladder')
      throw new DOMException("AnalogSynth's filter cannot be a 'ladder'. Use AnalogPolySynth.", 'NotSupportedError');
    if (frequency !== undefined) this.frequency.value = checkNumber('filter.frequency', inHz(this, frequency), 0);
    this.#settings = settings;
    this.input.type = settings.type;
    // A biquad takes its low-pass and high-pass resonance in decibels.
    this.input.Q.value = ['lowpass', 'highpass'].includes(settings.type) ? gainToDb(settings.Q) : settings.Q;
    this.#depth.gain.value = 1200 * settings.octaves;
    this.envelope.set(changes.envelope ?? {});
    return this;
  }

  /** @internal */
  follow(hz: number, time: number): void {
    this.#tracking.setValueAtTime(1200 * this.#settings.keyTracking * Math.log2(Math.max(hz, 1) / MIDDLE_C_HZ), time);
  }

  /** @internal */
  triggerAttack(time: number, heardAt: number): void {
    this.envelope.triggerAttack(heardAt);
    if (heardAt > time) this.#tracking.setValueAtTime(this.#tracking.getValueAtTime(time), heardAt);
  }

  override dispose(): this {
    super.dispose();
    for (const part of [this.envelope, this.#depth, this.#tracking]) part.dispose();
    return this;
  }
}
