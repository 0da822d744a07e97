// The modulator of Tone's FMSynth and AMSynth, as the one-node synth's second oscillator and second envelope.
//
// With m = modulator × its envelope × velocity × its volume, FM plays at f (1 + modulationIndex m), and AM at a gain of
// (1 + m) / 2. Tone plays both the carrier and the modulator at -10 dB.
import { dbToGain } from 'tone';
import { checkGroup, checkNumber, warnOnce } from '../../worklet/settings/check.ts';
import type { Route } from '../../worklet/settings/routes.ts';
import { type ChainSettings, resolveFilter } from '../../worklet/settings/synth.ts';
import { shapeOf } from './envelopes.ts';
import { defined, merged } from './numbers.ts';
import type { Converter, ModulatorOptions, ToneEnvelope } from './synth-options.ts';
import { changeVoice, gainOf, levelOf, sourceOf, type VoiceOptions } from './voice-options.ts';

export const PART_GAIN = dbToGain(-10);
/** At a depth of 0 the synth would drop the modulator, and with it the half gain that AM has at rest. */
const LEAST_AM_DEPTH = 1e-9;

/** Only an FMSynth's has a `modulationIndex`. */
export type Modulator = ModulatorOptions & { modulationIndex?: number };

export const hasModulator = <Patch extends object>(patch: Patch): patch is Patch & Modulator =>
  'modulationEnvelope' in patch;

export function changeModulator(before: Modulator, changes: Partial<Modulator>): Modulator {
  const { harmonicity = before.harmonicity, modulationIndex = before.modulationIndex } = changes;
  const given = checkGroup('modulation', changes.modulation);
  const { volume, mute } = given;
  return {
    harmonicity: checkNumber('harmonicity', harmonicity, 0, 256),
    ...(before.modulationIndex !== undefined && {
      modulationIndex: checkNumber('modulationIndex', modulationIndex, -1e4, 1e4),
    }),
    modulation: { ...changeVoice(before.modulation, given), ...defined({ volume, mute }) },
    modulationEnvelope: merged('modulationEnvelope', before.modulationEnvelope, changes.modulationEnvelope),
  };
}

/** A voice has one modulator, so neither of its oscillators can have another of its own. */
export function warnOfInnerModulator(name: string, voice: VoiceOptions): void {
  if (sourceOf(voice) !== 'fm' && sourceOf(voice) !== 'am') return;
  warnOnce(
    `blitloop plays ${name}.type "${voice.type}" as "${voice.type.slice(2)}" in an FMSynth or AMSynth voice. Use Tone.PolySynth to hear its own modulator.`,
  );
}

/** Tone stops a modulator that has no sustain at the end of its decay, even one of no length. */
export const modulationEnvelopeOf = ({ modulationEnvelope }: Modulator): ToneEnvelope =>
  modulationEnvelope.sustain === 0 && modulationEnvelope.decay === 0
    ? { ...modulationEnvelope, decay: 1e-4 }
    : modulationEnvelope;

/** The second envelope comes with the filter, so this is a filter of no sections, which does not run. */
export const envelopeHolderOf = (converter: Converter, modulator: Modulator): ChainSettings => ({
  ...resolveFilter({}),
  sections: 0,
  envelope: shapeOf('modulationEnvelope', converter, modulationEnvelopeOf(modulator)),
});

export function depthRouteOf({ harmonicity, modulation, modulationIndex }: Modulator): Route {
  const gain = PART_GAIN * gainOf('modulation', modulation) * levelOf(modulation);
  // A modulator of no frequency stays at the start of its wave.
  const depth = harmonicity > 0 ? gain : 0;
  const route = { from: 'filterEnvelope', via: 'velocity', to: 'fmIndex' } as const;
  if (modulationIndex !== undefined)
    return { ...route, amount: Math.max(-1e4, Math.min(1e4, depth * modulationIndex)) };
  if (depth > 1.001)
    warnOnce(`blitloop holds AM to full depth, where Tone clips it, but modulation.volume is ${modulation.volume}.`);
  return { ...route, amount: Math.max(LEAST_AM_DEPTH, depth) };
}
