// The synth's options, checked, and laid over those that it already has.
import { checkGroup, checkNumber } from '../../worklet/settings/check.ts';
import { checkAbility } from '../../worklet/settings/engine-table.ts';
import {
  PLAY_KEYS,
  type PlayOptions,
  type PlaySettings,
  resolvePart,
  resolvePlay,
  type SynthSettings,
} from '../../worklet/settings/synth.ts';
import type { SynthParamName } from '../../worklet/settings/synth-params.ts';
import { checkLoops } from './loop-limits.ts';
import { type Part, resolveOscillator, type SecondVoiceOptions, type VoiceOptions } from './part.ts';

export interface AnalogSynthOptions extends PlayOptions {
  oscillator?: VoiceOptions;
  /** `null` removes it. */
  oscillator2?: SecondVoiceOptions | null;
}

export interface SynthState {
  oscillator: Part;
  oscillator2?: Part;
  play: PlaySettings;
  /** What the Tone classes lay over that. */
  extras?: Partial<SynthSettings>;
  /** Fixed when the node is made. */
  isStereo: boolean;
  /** The params that these options set. */
  values: Partial<Record<SynthParamName, number>>;
}

export const settingsOf = ({ play, oscillator, oscillator2, extras }: SynthState): SynthSettings => ({
  ...play,
  oscillator: { ...oscillator.settings },
  oscillator2: oscillator2 && { ...oscillator2.settings },
  ...extras,
});

/** What makes a patch stereo, if anything does. */
function stereoCause(parts: Part[], { modulation }: PlaySettings): string | undefined {
  const width = Math.max(...parts.map(({ settings }) => settings.unison.width));
  if (width > 0) return `unison.width cannot become ${width}`;
  return modulation.some(({ to }) => to === 'pan') ? 'A route to pan cannot be added' : undefined;
}

export function resolveSynth(
  options: AnalogSynthOptions | undefined,
  sampleRate: number,
  base?: SynthState,
): SynthState {
  const given = checkGroup('options', options, ['oscillator', 'oscillator2', ...PLAY_KEYS]);
  const oscillator = resolveOscillator('oscillator', given.oscillator, sampleRate, base?.oscillator);
  const oscillator2 = resolvePart(given.oscillator2, base?.oscillator2, (changes, before) =>
    resolveOscillator('oscillator2', changes, sampleRate, before),
  );
  const play = resolvePlay(given, base?.play);
  const moves = (target: string) => play.modulation.some(({ to, amount }) => to === target && amount !== 0);
  const parts = oscillator2 ? [oscillator, oscillator2] : [oscillator];
  const isUnderFm = parts.length > 1 && (play.fmIndex > 0 || moves('fmIndex'));
  const partSettings = parts.map(({ settings }) => settings);
  checkLoops(partSettings, play.maxPolyphony, isUnderFm, sampleRate);
  if (moves('hardSyncRatio'))
    checkAbility(oscillator.settings.engine, 'params', 'hardSyncFrequency', 'a route to hardSyncRatio');
  const cause = stereoCause(parts, play);
  if (cause && base && !base.isStereo) {
    const advice = 'Make the node with a width above 0, or with a route to pan, whose amount may be 0.';
    throw new DOMException(`${cause} on a mono node. ${advice}`, 'NotSupportedError');
  }
  const { phase, position, ...values }: SynthState['values'] & { phase?: number; position?: number } =
    oscillator.sound.values;
  if (given.oscillator?.hardSyncRatio !== undefined) values.hardSyncRatio = oscillator.settings.hardSyncRatio;
  const cutoff = given.filter?.frequency;
  if (cutoff !== undefined) values.cutoff = Math.min(checkNumber('filter.frequency', cutoff, 0), sampleRate / 2);
  return { oscillator, oscillator2, play, isStereo: base?.isStereo ?? cause !== undefined, values };
}
