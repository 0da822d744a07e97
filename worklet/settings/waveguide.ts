// The waveguide's options.
import { checkChoice, checkGroup, checkInteger, checkNumber } from './check.ts';
import { FORMS } from './choices.ts';

export const WAVEGUIDE_KEYS = ['decay', 'form'];
const MAX_CHANGES = 64;
/** In nepers below full level. A wave that begins by growing does so from -60 dB, and none grows from below -120 dB. */
const SEED = Math.log(1e3);
const FLOOR = Math.log(1e6);

export interface WaveguideOptions {
  /**
   * Seconds for the level to fall to 1/e, at least 0.001. A negative time makes it grow, up to full level. The default,
   * Infinity, holds it. A list changes it at so many seconds after the start.
   */
  decay?: number | readonly { time: number; decay: number }[];
  /** The paper's oscillator, or one of the three that it is compared with. */
  form?: (typeof FORMS)[number];
}

/** From `time` on, the level is e^-nepers, and loses `rate` nepers a second. */
export interface DecaySpan {
  time: number;
  nepers: number;
  rate: number;
}

export interface WaveguideSettings {
  spans: DecaySpan[];
  form: (typeof FORMS)[number];
}

function rateOf(name: string, decay: unknown): number {
  if (decay === Infinity) return 0;
  if (typeof decay === 'number' && decay < 0) return 1 / checkNumber(`${name}, for growth,`, decay, -1e9, -0.001);
  return 1 / checkNumber(name, decay, 0.001);
}

function changesOf(decay: WaveguideOptions['decay']): { time: number; rate: number }[] {
  if (!Array.isArray(decay)) return [{ time: 0, rate: rateOf('waveguide.decay', decay) }];
  checkInteger('waveguide.decay.length', decay.length, 1, MAX_CHANGES);
  let latest = 0;
  return Array.from(decay, (change, i) => {
    const name = `waveguide.decay[${i}]`;
    const given = checkGroup<{ time: number; decay: number }>(name, change, ['time', 'decay']);
    latest = checkNumber(`${name}.time`, given.time, latest);
    return { time: latest, rate: rateOf(`${name}.decay`, given.decay) };
  });
}

/** Adds a span of holding wherever the level meets a bound. */
function spansOf(changes: { time: number; rate: number }[]): DecaySpan[] {
  let nepers = changes[0].rate < 0 ? SEED : 0;
  const spans = [{ time: 0, nepers, rate: 0 }];
  for (const [i, { time, rate }] of changes.entries()) {
    const end = changes[i + 1]?.time ?? Infinity;
    const bound = rate < 0 ? 0 : changes.slice(i).some((later) => later.rate < 0) ? FLOOR : Infinity;
    const reached = rate === 0 ? Infinity : time + (bound - nepers) / rate;
    spans.push({ time, nepers, rate });
    if (reached < end) spans.push({ time: reached, nepers: bound, rate: 0 });
    if (rate !== 0) nepers += rate * (Math.min(reached, end) - time);
  }
  return spans;
}

export function resolveWaveguide(options?: WaveguideOptions): WaveguideSettings {
  const { decay = Infinity, form = 'waveguide' } = checkGroup('waveguide', options, WAVEGUIDE_KEYS);
  return { spans: spansOf(changesOf(decay)), form: checkChoice('waveguide.form', form, FORMS) };
}
