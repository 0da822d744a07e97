// What a patch may have that the classes of blitloop/tone cannot play.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';

type Route = ReturnType<typeof synthOptions>['modulation'][number];

/** Tone's decay needs a far longer time for the same speed, and the classes take at most 10,000 s. */
const LONGEST_DECAY_SECONDS = 8.5;
/** Tone glides, and restarts an attack, in its own way. Over a longer time than this, the sound differs. */
const SLOW_SECONDS = 0.1;
const POLY_TARGETS = ['pitch', 'duty', 'hardSyncRatio', 'cutoff'];
const MONO_TARGETS = ['pitch', 'duty'];

/** These do nothing until MIDI moves them, and the Tone classes read no MIDI. */
export const needsMidi = ({ from, via }: Route) => /wheel|pressure|timbre/.test(`${from} ${via}`);

/** Names each thing that stands in the way. */
export function toneObstacles(patch: Patch): string[] {
  const { oscillator, oscillator2, sub, noise, filter, lfos, modulation, mono, fmIndex } = synthOptions(patch);
  const routes = modulation.filter((route) => !needsMidi(route));
  const usedLfos = lfos.filter((_, i) => routes.some(({ from }) => from === `lfo${i + 1}`));
  const isLadder = filter?.type === 'ladder';
  const isMixed = sub || (oscillator2 && oscillator2.level > 0);
  const hasFm = oscillator2 && fmIndex > 0;
  const isPlainModulator = oscillator2?.type === 'sine' && oscillator2.unison.count === 1 && patch.fmDelay === 0;
  const slowestAttack = Math.max(patch.attack, filter ? patch.filterAttack : 0);
  const diesAway = [oscillator, oscillator2].some((part) => part?.loop?.decay || part?.waveguide?.decay);
  const checks: [applies: unknown, name: string][] = [
    [noise && noise.level > 0, 'noise'],
    [patch.scale, 'a scale'],
    [oscillator.randomPhase, 'random phase'],
    [filter && !isLadder && patch.slope !== '12', `a filter slope of ${patch.slope} dB`],
    [isLadder && (isMixed || patch.level !== 1), 'a ladder that is fed by anything but one oscillator at full level'],
    [isLadder && mono, 'a ladder in a mono voice'],
    [mono && oscillator.hardSyncRatio > 0, 'sync in a mono voice'],
    [mono && mono.glide > SLOW_SECONDS, `a glide of over ${SLOW_SECONDS} s`],
    [
      mono && !mono.legato && slowestAttack > SLOW_SECONDS,
      `a mono voice that restarts an attack of over ${SLOW_SECONDS} s`,
    ],
    [mono && diesAway, 'a plucked string or a ringing sine in a mono voice'],
    [hasFm && (filter || mono || oscillator.hardSyncRatio > 0), 'FM with a filter, sync or a mono voice'],
    [hasFm && !isPlainModulator, 'FM by anything but one undelayed sine'],
    [
      Math.max(patch.decay, filter ? patch.filterDecay : 0) > LONGEST_DECAY_SECONDS,
      `a decay of over ${LONGEST_DECAY_SECONDS} s`,
    ],
    [usedLfos.some(({ delay, retrigger }) => delay > 0 || retrigger), 'an LFO that waits or restarts for each note'],
    ...usedLfos.map(({ type }): [boolean, string] => [type !== 'sine' && type !== 'triangle', `a ${type} LFO`]),
    ...routes.map(({ from, to, via }): [unknown, string] => [
      via || !from.startsWith('lfo') || !(mono ? MONO_TARGETS : POLY_TARGETS).includes(to),
      `a route from ${from} to ${to}${via ? ` via ${via}` : ''}`,
    ]),
    [routes.filter(({ to }) => to === 'cutoff').length > 1, 'two routes to the cutoff'],
  ];
  return [...new Set(checks.filter(([applies]) => applies).map(([, name]) => name))];
}
