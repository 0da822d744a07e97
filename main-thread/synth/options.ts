// The synth's options, checked, and laid over those that it already has.
import { checkGroup, checkInteger, checkNumber } from '../../worklet/dsp/core/check.ts';
import { SYNTH_PARAMS, type SynthParamName } from '../../worklet/dsp/core/synth-controls.ts';
import { checkAbility } from '../../worklet/dsp/options/engine-table.ts';
import { type PlayOptions, type PlaySettings, resolvePlay } from '../../worklet/dsp/options/synth.ts';
import { changeSound, resolveSound, SOUND_KEYS, type Sound, type SoundOptions } from '../oscillator/sound.ts';

/** Each delay loop reserves 290 kB at 48 kHz, and as many times that as it is oversampled. */
const MAX_DELAY_LOOPS = 1024;

export interface VoiceOptions extends SoundOptions {
  /** With a ratio above 0, the wave runs at this multiple of the note and restarts at the note's rate. Up to 64. */
  hardSyncRatio?: number;
}

export interface AnalogSynthOptions extends PlayOptions {
  oscillator?: VoiceOptions;
}

export interface SynthState {
  sound: Sound;
  play: PlaySettings;
  phase: number;
  /** The params that these options set. */
  values: Partial<Record<SynthParamName, number>>;
}

export function resolveSynth(
  options: AnalogSynthOptions | undefined,
  sampleRate: number,
  base?: SynthState,
): SynthState {
  const given = checkGroup('options', options, ['maxPolyphony', 'oscillator', 'envelope', 'filter', 'mono']);
  const { hardSyncRatio, ...voice } = checkGroup('oscillator', given.oscillator, [...SOUND_KEYS, 'hardSyncRatio']);
  const sound = base ? changeSound(base.sound, voice, sampleRate) : resolveSound(voice, sampleRate);
  const play = resolvePlay(given, base?.play);
  const { engine, unison, oversample } = sound.settings;
  if (engine === 'delay-loop') {
    checkInteger(
      `For the delay loop${oversample === 'none' ? '' : ` at ${oversample}`}, maxPolyphony times unison.count`,
      play.maxPolyphony * unison.count,
      1,
      MAX_DELAY_LOOPS / (Number.parseInt(oversample, 10) || 1),
    );
  }
  const { phase = base?.phase ?? 0, ...shared } = sound.values;
  const values: SynthState['values'] = shared;
  if (hardSyncRatio !== undefined) {
    values.hardSyncRatio = checkNumber(
      'oscillator.hardSyncRatio',
      hardSyncRatio,
      ...SYNTH_PARAMS.hardSyncRatio.range(),
    );
    if (hardSyncRatio > 0) checkAbility(engine, 'params', 'hardSyncFrequency', 'hardSyncRatio');
  }
  const cutoff = given.filter?.frequency;
  if (cutoff !== undefined) values.cutoff = Math.min(checkNumber('filter.frequency', cutoff, 0), sampleRate / 2);
  return { sound, play, phase, values };
}
