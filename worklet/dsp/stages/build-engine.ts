import type { Engine } from '../core/engine.ts';
import type { MonoVoice } from '../core/mono-voice.ts';
import { type Responses, sampleResponse } from '../core/response.ts';
import { responsesOf } from '../engines/blit/table-cache.ts';
import { LineMemory } from '../engines/delay-loop/line-memory.ts';
import { LoopVoice } from '../engines/delay-loop/loop-voice.ts';
import { ADDITIVE, fadeAt } from '../engines/series/additive.ts';
import { Dsf } from '../engines/series/dsf.ts';
import { SeriesVoice } from '../engines/series/series-voice.ts';
import { SINCM } from '../engines/series/sincm.ts';
import { WaveguideVoice } from '../engines/waveguide/waveguide-voice.ts';
import type { EngineName } from '../options/engine-table.ts';
import type { Settings } from '../options/oscillator.ts';
import type { Lease } from '../simd/lease.ts';
import { BLIT } from './build-blit-engine.ts';
import type { EngineMaker } from './engine-maker.ts';
import type { Modulator } from './modulator.ts';
import { UnisonStage } from './unison.ts';
import { withStages } from './with-stages.ts';

const lines = new WeakMap<Lease, LineMemory>();

function linesOf(lease: Lease): LineMemory {
  const memory = lines.get(lease) ?? new LineMemory();
  lines.set(lease, memory);
  return memory;
}

// Apart from the table of abilities, so that the main thread can check options without carrying the DSP twice.
const VOICES: Record<
  Exclude<EngineName, 'blit'>,
  (sampleRate: number, settings: Settings, lease: Lease) => MonoVoice
> = {
  'delay-loop': (sampleRate, { loop }, lease) => new LoopVoice(sampleRate, loop, linesOf(lease)),
  waveguide: (sampleRate, { waveguide, loop }) => new WaveguideVoice(sampleRate, waveguide, loop.decay),
  sincm: (sampleRate) => new SeriesVoice(sampleRate, SINCM),
  dsf: (sampleRate, { dsf }) => new SeriesVoice(sampleRate, new Dsf(dsf.rolloff)),
  additive: (sampleRate) => new SeriesVoice(sampleRate, ADDITIVE),
};

const isVoice = (name: EngineName): name is keyof typeof VOICES => name in VOICES;

function responses(sampleRate: number, { engine, blit, oversample }: Settings): Responses {
  const series = engine === 'additive' ? fadeAt : (frequency: number) => (frequency < 0.5 ? 1 : 0);
  // The delay loop is filled from the default kernel.
  const edges = engine === 'delay-loop' ? responsesOf(sampleRate, blit).edges : sampleResponse(series);
  return { impulses: edges, edges, fadesTop: (engine === 'sincm' || engine === 'dsf') && oversample === 'none' };
}

export function makerFor({ engine, sineEngine }: Settings): EngineMaker {
  if (!isVoice(engine) || !isVoice(sineEngine)) return BLIT;
  const create = (rate: number, settings: Settings, lease: Lease) => {
    const makerOf = (name: keyof typeof VOICES) => () => VOICES[name](rate, settings, lease);
    return new UnisonStage(rate, settings, makerOf(engine), makerOf(sineEngine));
  };
  return { create, responses };
}

/** Makes the engine for settings that have been checked. */
export const buildEngine = (sampleRate: number, settings: Settings, lease: Lease, modulator?: Modulator): Engine =>
  withStages(makerFor(settings), sampleRate, settings, lease, modulator);
