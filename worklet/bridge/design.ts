// Turns the options that are fixed when an oscillator is made into the core's design for it.
import { MAX_FACTOR } from '../dsp/limits.ts';
import type { Settings } from '../settings/oscillator.ts';
import { responsesOf } from '../tables/kernel-cache.ts';
import { widestPulse } from '../tables/pulse.ts';
import type { Core } from './core.ts';
import type { Made } from './handles.ts';
import { otherEngine } from './other-engines.ts';

const INTEGRATOR_ORDERS = { table: 0, leaky: 1, 'second-order': 2 };
const FACTORS = { none: 1, '2x': 2, '4x': 4 };

export type Design = Made<'createDesign'>;

function blitEngine({ heap }: Core, sampleRate: number, { blit }: Settings) {
  const { pole, zero } = blit.kernel?.equalizer ?? { pole: 0, zero: 0 };
  const widest = widestPulse(sampleRate, blit.kernel);
  const maker = heap.calls.createBlitMaker(INTEGRATOR_ORDERS[blit.integrator], pole, zero, widest);
  return { maker, responses: () => responsesOf(sampleRate, blit) };
}

export function createDesign(core: Core, sampleRate: number, settings: Settings, isUnderFm = false): Design {
  const { heap } = core;
  const factor = isUnderFm ? MAX_FACTOR : FACTORS[settings.oversample];
  const { maker, responses } =
    otherEngine(core, sampleRate, settings, factor) ?? blitEngine(core, sampleRate, settings);
  const design = heap.calls.createDesign(sampleRate, maker, settings.amplitude === 'peak', factor);
  if (settings.amplitude !== 'power') return design;
  const { edges, impulses, fadesTop = false } = responses();
  const array = heap.calls.addResponse(design, edges.bandwidth, impulses.bandwidth, settings.dsf.rolloff, fadesTop);
  const squares = heap.doubles(array, 2 * edges.squares.length);
  squares.set(edges.squares);
  squares.set(impulses.squares, edges.squares.length);
  return design;
}
