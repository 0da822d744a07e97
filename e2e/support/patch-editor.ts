// How a patch editor uses the exported types. It is only type-checked.
import {
  AnalogOscillatorNode,
  AnalogSynthNode,
  type CustomWave,
  type EngineName,
  type EngineOptions,
  type EnvelopeOptions,
  type FilterOptions,
  type FilterType,
  type UnisonOptions,
  type WaveType,
} from 'blitloop';
import { createEngine } from 'blitloop/dsp';

interface Patch {
  type: WaveType;
  table?: CustomWave;
  engine: EngineName;
  unison: Required<UnisonOptions>;
  envelope: EnvelopeOptions;
  filter: FilterOptions | null;
}

export function play(context: AudioContext, { type, table, engine, unison, envelope, filter }: Patch) {
  const options: EngineOptions = { engine, unison };
  const oscillator = { ...options, type, periodicWave: table };
  new AnalogSynthNode(context, { oscillator, envelope }).set({ filter });
  createEngine(context.sampleRate, options).setUnison(unison);
  const node = new AnalogOscillatorNode(context, oscillator);
  node.unison = unison;
  if (table) node.setPeriodicWave(table);
  else node.type = type;
  return { type: node.type, unison: node.unison } satisfies Partial<Patch>;
}

export const tables: CustomWave[] = [{ imag: [0, 1] }, new PeriodicWave(new AudioContext())];
export const filterMenu: FilterType[] = ['lowpass', 'bandpass', 'highpass'];
export const sweep: FilterOptions = { type: filterMenu[0], frequency: 800, octaves: 2, envelope: { decay: 0.3 } };

// @ts-expect-error: the name is 'sawtooth'.
export const wave: WaveType = 'saw';
// @ts-expect-error: there is no such engine.
export const engine: EngineName = 'fm';
// @ts-expect-error: the key is `count`.
export const unison: UnisonOptions = { voices: 3 };
// @ts-expect-error: times are numbers.
export const envelope: EnvelopeOptions = { attack: '8n' };
// @ts-expect-error: there is no such filter.
export const filter: FilterOptions = { type: 'comb' };
