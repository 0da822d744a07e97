// The ways to make an AnalogPolySynth: with a voice's options alone, or in either form of Tone.PolySynth.
import { AMSynth, FMSynth, MonoSynth, Synth } from 'tone';
import { checkGroup, describe, warnUnknownKeys } from '../../worklet/settings/check.ts';
import { AnalogMonoSynth } from './analog-mono-synth.ts';
import { AnalogSynth } from './analog-synth.ts';
import { Instrument, type InstrumentOptions } from './bases.ts';
import { withoutIdlePartials, withoutMonoFilter } from './known-keys.ts';
import { defined, withNumbers } from './numbers.ts';
import type { Patch } from './poly-patch.ts';
import {
  amVoiceDefaults,
  fmVoiceDefaults,
  monoSynthDefaults,
  synthDefaults,
  type VoiceSettings,
} from './synth-options.ts';
import type { VoiceOptions } from './voice-options.ts';

export interface Form {
  own: InstrumentOptions;
  /** Whether it is one of Tone's forms, in which the patch's volume is the voices'. */
  hasVoice: boolean;
  defaults: Patch;
  changes: Partial<Patch>;
  /** Takes out what this kind of voice ignores. */
  audible(changes: Partial<Patch>): Partial<Patch>;
}

type Given = Partial<Patch & InstrumentOptions> & { voice?: unknown; options?: Given };

const VOICES = new Map<unknown, () => VoiceSettings>([
  [Synth, synthDefaults],
  [AnalogSynth, synthDefaults],
  [MonoSynth, monoSynthDefaults],
  [AnalogMonoSynth, monoSynthDefaults],
  [FMSynth, fmVoiceDefaults],
  [AMSynth, amVoiceDefaults],
]);

function defaultsOf(voice: unknown): Patch {
  const defaults = VOICES.get(voice);
  if (!defaults) {
    const name = typeof voice === 'function' ? `the class ${describe(voice.name)}` : describe(voice);
    throw new TypeError(
      `AnalogPolySynth's voice must be Tone.Synth, Tone.MonoSynth, Tone.FMSynth, Tone.AMSynth, AnalogSynth or AnalogMonoSynth, but is ${name}. Use Tone.PolySynth for any other.`,
    );
  }
  const { context, onsilence, ...patch } = defaults();
  return { ...patch, maxPolyphony: 32 } as Patch;
}

export function readForm(first: unknown, second: unknown): Form {
  const isOptions = (typeof first === 'object' || first === undefined) && second === undefined;
  const given = checkGroup<Given>(
    'options',
    withNumbers((isOptions ? first : { voice: first, options: second }) as Given),
  );
  const hasVoice = 'voice' in given || 'options' in given;
  const { voice = hasVoice ? Synth : AnalogSynth, volume, maxPolyphony } = given;
  const defaults = defaultsOf(voice);
  const options = hasVoice ? checkGroup('options', given.options) : { ...given, volume: undefined };
  const audible = (patch: Partial<Patch>) =>
    defaults.filterEnvelope || defaults.modulation ? patch : withoutMonoFilter(patch, voice === Synth);
  let changes = audible({ ...options, ...defined({ maxPolyphony }) } as Partial<Patch>);
  if (hasVoice)
    warnUnknownKeys("AnalogPolySynth's options", given, ['voice', 'options', 'volume', 'maxPolyphony', 'context']);
  for (const name of ['oscillator', 'modulation'] as const) {
    if (voice === AnalogSynth || !defaults[name]) continue;
    changes = withoutIdlePartials(changes, name);
    // Tone's own voices let their default type outrank partials.
    if (changes[name]?.partials?.length && changes[name].type === undefined)
      changes[name] = { ...changes[name], type: defaults[name].type } as VoiceOptions;
  }
  const own = { ...Instrument.getDefaults(), ...defined({ context: given.context ?? options.context, volume }) };
  return { own, hasVoice, defaults, changes, audible };
}
