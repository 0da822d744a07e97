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
import { checkNumber } from '../../worklet/dsp/core/check.ts';
import { SYNTH_PARAMS } from '../../worklet/dsp/core/synth-controls.ts';
import { type FilterSettings, resolveFilter } from '../../worklet/dsp/options/synth.ts';
import type { RecursivePartial } from './bases.ts';
import { warnOfEnvelope } from './known-keys.ts';
import { filterInNumbers, type ToneFilter } from './synth-options.ts';

type VoiceFilterOptions = ToneFilter & ToneAudioNodeOptions;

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
  }

  override get(): VoiceFilterOptions {
    const filter = { ...this.#settings, frequency: this.frequency.value, envelope: this.envelope.get() };
    return filter as unknown as VoiceFilterOptions;
  }

  override set(props: RecursivePartial<VoiceFilterOptions>): this {
    const changes = props as Partial<ToneFilter>;
    warnOfEnvelope("AnalogSynth's filter.envelope", changes.envelope);
    const numbers = filterInNumbers(this, changes);
    const settings = resolveFilter(numbers, this.#settings);
    if (numbers.frequency !== undefined) this.frequency.value = checkNumber('filter.frequency', numbers.frequency, 0);
    this.#settings = settings;
    this.input.type = settings.type;
    // A biquad takes its low-pass and high-pass resonance in decibels.
    this.input.Q.value = settings.type === 'bandpass' ? settings.Q : gainToDb(settings.Q);
    this.#depth.gain.value = 1200 * settings.octaves;
    this.envelope.set(changes.envelope ?? {});
    return this;
  }

  /** @internal */
  follow(hz: number, time: number): void {
    this.#tracking.setValueAtTime(1200 * this.#settings.keyTracking * Math.log2(Math.max(hz, 1) / MIDDLE_C_HZ), time);
  }

  /** @internal */
  triggerAttack(time: number, delay: number): void {
    this.envelope.triggerAttack(time + delay);
    if (delay > 0) this.#tracking.setValueAtTime(this.#tracking.getValueAtTime(time), time + delay);
  }

  override dispose(): this {
    super.dispose();
    for (const part of [this.envelope, this.#depth, this.#tracking]) part.dispose();
    return this;
  }
}
