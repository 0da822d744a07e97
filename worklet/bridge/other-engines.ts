// Sets up every engine but the default one.
import { fadeAt } from '../dsp/math/fades.ts';
import { FORMS, TUNINGS } from '../settings/choices.ts';
import type { Settings } from '../settings/oscillator.ts';
import { responsesOf, tablesFor } from '../tables/kernel-cache.ts';
import { type Responses, sampleResponse } from '../tables/response.ts';
import type { Core } from './core.ts';
import { copyEdges } from './tables.ts';

function loopVoices(core: Core, voiceRate: number, { loop, blit }: Settings) {
  const { heap } = core;
  const { order, tuning, crossfade, legato, restore, decay, trebleDecay, shape, excitation } = loop;
  const edges = core.copyOf(tablesFor(voiceRate, blit, 'sawtooth'), copyEdges);
  const voices = heap.calls.createLoopMaker(
    edges,
    order,
    TUNINGS.indexOf(tuning),
    crossfade,
    legato,
    restore,
    decay,
    trebleDecay,
  );
  if (!shape) return voices;
  const points = heap.calls.allocateLoopShape(voices, shape.length, excitation === 'shape');
  heap.doubles(points, shape.length).set(shape);
  heap.calls.analyseShape(points);
  return voices;
}

function waveguideVoices({ heap: { calls } }: Core, { waveguide, loop }: Settings) {
  const voices = calls.createWaveguideMaker(FORMS.indexOf(waveguide.form), loop.decay);
  for (const { time, nepers, rate } of waveguide.spans) calls.addWaveguideSpan(voices, time, nepers, rate);
  return voices;
}

function voicesOf(core: Core, voiceRate: number, settings: Settings) {
  const { calls } = core.heap;
  if (settings.engine === 'delay-loop') return loopVoices(core, voiceRate, settings);
  if (settings.engine === 'sincm') return calls.createSincMMaker();
  if (settings.engine === 'dsf') return calls.createDsfMaker(settings.dsf.rolloff);
  return settings.engine === 'additive' ? calls.createAdditiveMaker() : waveguideVoices(core, settings);
}

function responsesFor(sampleRate: number, { engine, blit, oversample }: Settings): Responses {
  const series = engine === 'additive' ? fadeAt : (frequency: number) => (frequency < 0.5 ? 1 : 0);
  // The delay loop is filled from the default kernel.
  const edges = engine === 'delay-loop' ? responsesOf(sampleRate, blit).edges : sampleResponse(series);
  return { impulses: edges, edges, fadesTop: (engine === 'sincm' || engine === 'dsf') && oversample === 'none' };
}

export function otherEngine(core: Core, sampleRate: number, settings: Settings, factor: number) {
  if (settings.engine === 'blit') return undefined;
  const voices = voicesOf(core, factor * sampleRate, settings);
  const sines = settings.engine === 'waveguide' ? voices : waveguideVoices(core, settings);
  const maker = core.heap.calls.createMonoMaker(voices, sines);
  return { maker, responses: () => responsesFor(sampleRate, settings) };
}
