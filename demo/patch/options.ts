// A patch as the options of an AnalogSynthNode. The page plays them, and the exported code prints them.
import type { AnalogSynthOptions } from 'blitloop';
import { fixedOptionsOf, partialsOf } from '../../worklet/settings/patch/fixed-options.ts';
import {
  createLiveOptions,
  createParts,
  isOnTable,
  type Parts,
  writeLiveOptions,
} from '../../worklet/settings/patch/live-options.ts';
import { numbersOf, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { waveOf } from '../../worklet/settings/patch/wavetable.ts';

export const noteHz = (note: number) => 440 * 2 ** ((note - 69) / 12);

/** The pitch of a whole key in the patch's scale, in the semitones of equal temperament. */
export function pitchOfKey({ scale, scaleRoot }: Patch, key: number): number {
  if (!scale) return key;
  const { cents } = scale;
  const periods = Math.floor((key - scaleRoot) / cents.length);
  const degree = key - scaleRoot - periods * cents.length;
  return scaleRoot + (periods * cents[cents.length - 1] + (degree > 0 ? cents[degree - 1] : 0)) / 100;
}

/** Without what its type does not use. */
function filterOptions({ slope, Q, resonance, drive, ...filter }: Parts['filter']) {
  return filter.type === 'ladder' ? { ...filter, resonance, drive } : { ...filter, slope, Q };
}

/** What the patch does not use is `null`, so that these options also take it away from a node. `output` is not among them. */
export function synthOptions(patch: Patch) {
  const parts = createParts();
  const live = createLiveOptions(parts);
  const values = numbersOf(patch);
  writeLiveOptions(values, parts, live);
  const [first, second] = fixedOptionsOf(patch);
  const withWave = <Part extends { type: string }>({ type, ...part }: Part, isFirst: boolean) => ({
    ...(type !== 'custom'
      ? { type: type as Part['type'] }
      : { periodicWave: isOnTable(values, isFirst) ? waveOf(patch) : { imag: [0, ...partialsOf(patch)] } }),
    ...part,
  });
  const modulation = live.modulation.filter(({ amount }) => amount !== 0);
  const uses = (lfo: string) => modulation.some(({ from, via }) => from === lfo || via === lfo);
  const lfos = live.lfos.slice(0, uses('lfo2') ? 2 : uses('lfo1') ? 1 : 0);
  return {
    oscillator: { ...withWave(parts.oscillator, true), ...first },
    oscillator2: live.oscillator2 ? { ...withWave(live.oscillator2, false), ...second } : null,
    fmIndex: live.fmIndex,
    fmDelay: live.fmDelay,
    sub: live.sub ?? null,
    noise: parts.noise.level > 0 || modulation.some(({ to }) => to === 'noise') ? parts.noise : null,
    filter: live.filter ? filterOptions(live.filter) : null,
    envelope: live.envelope,
    lfos: lfos.map((lfo) => (lfo.beats ? { ...lfo, frequency: undefined } : lfo)),
    tempo: live.tempo,
    modulation,
    mono: live.mono ?? false,
    maxPolyphony: live.maxPolyphony,
    mpe: live.mpe,
    tuning: patch.scale ? { cents: patch.scale.cents, root: patch.scaleRoot } : null,
  } satisfies AnalogSynthOptions;
}
