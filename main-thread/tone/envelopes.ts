// Tone's envelope, in the terms of the one-node synth.
import { checkChoice, checkNumber } from '../../worklet/settings/check.ts';
import type { ShapeSettings } from '../../worklet/settings/synth.ts';
import { MAX_CURVE_POINTS } from '../../worklet/settings/synth-params.ts';
import { type Converter, inSeconds, type ToneEnvelope } from './synth-options.ts';

const POINTS = 128;
const MAX_SECONDS = 10_000;

/** Tone's named curves, as they rise from x = 0 to 1. */
const RISES = {
  sine: (x: number) => Math.sin((Math.PI * x) / 2) ** 2,
  cosine: (x: number) => Math.sin((Math.PI * x) / 2),
  bounce: (x: number) => 1 - (1 - x) * Math.abs(Math.cos(2 * Math.PI * x * (4 * x ** 3 + 0.2))),
  ripple: (x: number) => (x < 1 ? 0.83 * x + 0.2 * Math.sin(6.4 * Math.PI * x) ** 2 : 1),
  step: (x: number) => Math.ceil(5 * x) / 5,
};
const NAMES = ['linear', 'exponential', ...(Object.keys(RISES) as (keyof typeof RISES)[])] as const;

/** A curve that is longer than the synth takes is read at fewer points. */
function levelsOf(name: string, curve: number[]): number[] {
  checkNumber(`${name}.length`, curve.length, 2);
  const length = Math.min(curve.length, MAX_CURVE_POINTS);
  return Array.from({ length }, (_, i) => {
    const at = Math.round((i * (curve.length - 1)) / (length - 1));
    return checkNumber(`${name}[${at}]`, curve[at], -1000, 1000);
  });
}

function curveOf(name: string, curve: ToneEnvelope['attackCurve'], falls: boolean) {
  if (Array.isArray(curve)) return levelsOf(name, curve);
  const chosen = checkChoice(name, curve, NAMES);
  if (chosen === 'linear' || chosen === 'exponential') return chosen;
  const rise = RISES[chosen];
  const at = (x: number) => (!falls ? rise(x) : chosen === 'cosine' ? rise(1 - x) : 1 - rise(x));
  return Array.from({ length: POINTS }, (_, i) => at(i / (POINTS - 1)));
}

/** Tone begins an attack at 0 on the curve's first rise through 0, and leaves out the point before that. */
function fromSilence(levels: number[]): number[] {
  const rise = levels.findIndex((level, i) => i > 0 && levels[i - 1] <= 0 && level >= 0);
  return rise < 0 || rise > levels.length - 2 ? levels : [0, ...levels.slice(rise + 1)];
}

export function shapeOf(name: string, converter: Converter, envelope: ToneEnvelope): Required<ShapeSettings> {
  const seconds = (key: 'attack' | 'decay' | 'release') =>
    checkNumber(`${name}.${key}`, inSeconds(converter, envelope[key]), 0, MAX_SECONDS);
  const rise = curveOf(`${name}.attackCurve`, envelope.attackCurve, false);
  const [decay, sustain] = [seconds('decay'), checkNumber(`${name}.sustain`, envelope.sustain, 0, 1)];
  const top = Array.isArray(rise) ? rise[rise.length - 1] : 1;
  return {
    attack: seconds('attack'),
    decay,
    // With no decay, Tone holds the level that the attack has reached.
    sustain: decay > 0 && sustain < 1 ? sustain : top,
    release: seconds('release'),
    curves: [
      Array.isArray(rise) ? fromSilence(rise) : rise,
      checkChoice(`${name}.decayCurve`, envelope.decayCurve, NAMES) === 'linear' ? 'linear' : 'exponential',
      curveOf(`${name}.releaseCurve`, envelope.releaseCurve, true),
    ],
  };
}

export const followsTempo = ({ attack, decay, release }: ToneEnvelope): boolean =>
  [attack, decay, release].some((time) => typeof time !== 'number');
