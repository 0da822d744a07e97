// Plays a synth offline, for the tests.

import { currentCore } from '../bridge/lender.ts';
import { Synth } from '../bridge/synth.ts';
import { EVENT_SIZE, MIDI, NOTE_OFF, NOTE_ON } from '../dsp/synth/notes/events.ts';
import { type EngineOptions, resolveSettings } from '../settings/oscillator.ts';
import { type PartSettings, type PlayOptions, resolvePlay, type SynthSettings } from '../settings/synth.ts';
import { SYNTH_PARAM_NAMES, SYNTH_PARAMS, type SynthControls, type SynthParamName } from '../settings/synth-params.ts';
import { RATE } from './measure.ts';

export type PartOptions = EngineOptions & Partial<Omit<PartSettings, keyof EngineOptions>>;

export interface Patch extends PlayOptions {
  oscillator?: PartOptions;
  oscillator2?: PartOptions | null;
}

interface Performance extends Patch {
  params?: Partial<Record<SynthParamName, number | ((seconds: number) => number)>>;
  length?: number;
  block?: number;
  outputs?: number;
  /** What to do before the block that starts at each frame. */
  at?: Record<number, (synth: Synth) => void>;
  /** Each event is sent this many frames before its time, and not at the outset. */
  ahead?: number;
}

export const GATE = { attack: 0, decay: 0, sustain: 1, release: 0 };
/** A wave that stands still at 1, so that the output is the envelope. */
export const DIRECT = { oscillator: { type: 'square', amplitude: 'peak' }, params: { duty: 1 } } as const;

export const on = (frame: number, note: number, velocity = 1, id = 0) => [frame, NOTE_ON, note, velocity, id];
export const off = (frame: number, note: number, id = 0) => [frame, NOTE_OFF, note, 0, id];
export const midi = (frame: number, status: number, first: number, second = 0) => [
  frame,
  MIDI,
  status,
  128 * first + second,
];

function partOf(options: PartOptions): PartSettings {
  const settings = resolveSettings(options);
  const numbers = { level: 1, phase: 0, semitones: 0, detune: 0, duty: 0.5, leak: 0, hardSyncRatio: 0 };
  const build = [settings.engine, settings.amplitude, settings.oversample, settings.blit.kernelId].join();
  return { ...numbers, ...options, ...settings, build };
}

export const settingsOf = ({ oscillator = { type: 'sawtooth' }, oscillator2, ...options }: Patch): SynthSettings => ({
  ...resolvePlay({ envelope: GATE, ...options }),
  oscillator: partOf(oscillator),
  oscillator2: oscillator2 ? partOf(oscillator2) : undefined,
});

export const send = (synth: Synth, events: number[][]): void =>
  synth.addEvents(Float64Array.from(events.flatMap((event) => [...event, 0].slice(0, EVENT_SIZE))));

/** Returns each side without the headroom. */
export function playSides(events: number[][], performance: Performance = {}): Float32Array[] {
  const { params = {}, length = 9600, block = 128, outputs = 1, at = {}, ahead = Infinity, ...patch } = performance;
  const synth = new Synth(currentCore(), RATE, settingsOf(patch), outputs);
  const sides = Array.from({ length: outputs }, () => new Float32Array(length));
  let unsent = events;
  for (let from = 0; from < length; from += block) {
    const isDue = ([frame]: number[]) => frame < from + block + ahead;
    send(synth, unsent.filter(isDue));
    unsent = unsent.filter((event) => !isDue(event));
    at[from]?.(synth);
    const signals = SYNTH_PARAM_NAMES.map((name) => {
      const value = params[name] ?? SYNTH_PARAMS[name].defaultValue;
      const isStill = typeof value === 'number';
      return [name, isStill ? Float32Array.of(value) : new Float32Array(block).map((_, i) => value((from + i) / RATE))];
    });
    const blocks = sides.map((side) => side.subarray(from, from + block));
    synth.render(Object.fromEntries(signals) as SynthControls, blocks);
  }
  synth.end();
  return sides.map((side) => side.map((value) => 4 * value));
}

export const play = (events: number[][], performance?: Performance): Float32Array => playSides(events, performance)[0];

export const levelsAt = (x: Float32Array, frames: number[]): number[] =>
  frames.map((frame) => Math.round(1000 * x[frame]) / 1000 + 0);
