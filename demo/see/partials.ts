// Where a patch's partials lie, and whether all that lies elsewhere may be called aliasing.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { noteHz, pitchOfKey, synthOptions } from '../patch/options.ts';

/** `aliasLevel` takes all within this many bins of a partial to be that partial. */
const LOBE_BINS = 9;

/** In how many of the first oscillator's cycles the second one comes round, if that is within four. */
function cyclesOf({ type2, semitones2, detune2 }: Patch): number | undefined {
  const ratio = type2 === 'off' ? 1 : 2 ** (semitones2 / 12 + detune2 / 1200);
  return [1, 2, 4].find((count) => Math.abs(count * ratio - Math.round(count * ratio)) < 1e-9);
}

/** The rate at which a held note repeats. */
export function fundamentalHz(patch: Patch, note: number): number {
  const subCycles = patch.subLevel > 0 ? 2 * Number(patch.subOctaves) : 1;
  return noteHz(pitchOfKey(patch, note) + patch.detune / 100) / Math.max(subCycles, cyclesOf(patch) ?? 1);
}

/** Why this patch has no alias level, if it has none. */
export function patchObstacle(patch: Patch): string | undefined {
  const { oscillator, oscillator2, modulation, noise } = synthOptions(patch);
  const parts = oscillator2 ? [oscillator, oscillator2] : [oscillator];
  const isDetuned = !cyclesOf(patch) || parts.some(({ unison }) => unison.count !== 1 && patch.spread > 0);
  const advice = 'Try the preset Pure saw.';
  if (isDetuned || noise) return `Detuning and noise are not periodic. ${advice}`;
  if (modulation.some(({ from, via }) => via !== 'wheel' && via !== 'pressure' && /lfo|random/.test(`${from}${via}`)))
    return `An LFO makes side bands. ${advice}`;
  if (patch.sustain === 0) return 'A note that dies away is not periodic. Raise Sustain.';
  if (patch.filter === 'ladder' && patch.ladderResonance >= 1) return 'A ladder that sings adds a pitch of its own.';
  if (parts.some(({ engine }) => engine === 'delay-loop'))
    return 'The loop’s partials are not exactly harmonic, and would count as aliases.';
  return parts.some(({ waveguide }) => waveguide?.decay)
    ? 'A dying tone is not periodic. Set Ring to hold.'
    : undefined;
}

/** Why this pitch has none. */
export function pitchObstacle(hz: number, sampleRate: number, binHz: number): string | undefined {
  const lobeHz = LOBE_BINS * binHz;
  if (hz < 4 * lobeHz) return 'These partials are too close to see between. Play higher.';
  const offsetHz = Math.abs(sampleRate - hz * Math.round(sampleRate / hz));
  return offsetHz <= lobeHz ? 'Aliases of this pitch would hide under its partials. Try the next key.' : undefined;
}
