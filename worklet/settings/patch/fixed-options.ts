// The parameters that an oscillator's engines are built for, as the options that they stand for.
import type { EngineOptions } from '../oscillator.ts';
import { PARAMETER_IDS, PARAMETERS, type Patch } from './parameters.ts';

const SHAPE_LENGTH = 64;
const LEAST_SECONDS = 0.001;

export const PARTIAL_IDS = PARAMETER_IDS.filter((id) => PARAMETERS[id].group === 'Partials');

/** A change of one of these builds engines or tables. */
export const FIXED_IDS = PARAMETER_IDS.filter(
  (id) => id === 'engine2' || ['Engine', 'Delay loop', 'Waveguide', 'Partials'].includes(PARAMETERS[id].group),
);

export const partialsOf = (patch: Patch): number[] => PARTIAL_IDS.map((id) => Number(patch[id]));

/** One cycle of the partials, within -1 to 1. */
function shapeOf(patch: Patch): number[] {
  const partials = partialsOf(patch);
  const cycle = Array.from({ length: SHAPE_LENGTH }, (_, i) =>
    partials.reduce((sum, level, k) => sum + level * Math.sin((2 * Math.PI * (k + 1) * i) / SHAPE_LENGTH), 0),
  );
  const peak = Math.max(1, ...cycle.map(Math.abs));
  return cycle.map((value) => Math.round((1e4 * value) / peak) / 1e4);
}

const secondsOf = (value: number) => (value > 0 ? Math.max(value, LEAST_SECONDS) : undefined);

function loopOf(patch: Patch): EngineOptions['loop'] {
  return {
    excitation: patch.excitation === 'partials' ? shapeOf(patch) : patch.excitation,
    tuning: patch.tuning,
    order: patch.order === '1' || patch.tuning === 'series' ? 1 : 2,
    restore: patch.restore === 'on',
    legato: Number(patch.loopLegato) / 1000,
    crossfade: patch.crossfade,
    decay: secondsOf(patch.stringDecay),
    trebleDecay: secondsOf(patch.stringDecay * patch.stringTreble),
  };
}

/** For the first oscillator and the second. A choice that cannot be played with the rest gives way. */
export function fixedOptionsOf(patch: Patch): [EngineOptions, EngineOptions] {
  const { engine, amplitude, kernel } = patch;
  const groupsOf = (name: typeof engine): EngineOptions => ({
    engine: name,
    loop: name === 'delay-loop' ? loopOf(patch) : undefined,
    waveguide:
      name === 'waveguide' || name === 'delay-loop' ? { form: patch.form, decay: secondsOf(patch.ring) } : undefined,
    dsf: name === 'dsf' ? { rolloff: patch.rolloff } : undefined,
  });
  const isShaped = engine === 'delay-loop' && patch.excitation === 'partials';
  const own: EngineOptions = {
    amplitude: isShaped && amplitude === 'power' ? 'native' : amplitude,
    oversample: patch.oversample,
    blit:
      engine === 'blit'
        ? { kernel: kernel === 'designed' ? patch.table : kernel, integrator: patch.integrator }
        : undefined,
  };
  return [{ ...groupsOf(engine), ...own }, groupsOf(patch.engine2)];
}
