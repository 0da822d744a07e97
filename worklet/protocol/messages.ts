// What the two threads say to each other.

import type { Settings } from '../settings/oscillator.ts';
import { PARAMS, type Param, type ParamName } from '../settings/params.ts';
import type { SynthSettings } from '../settings/synth.ts';
import { SYNTH_PARAM_NAMES, SYNTH_PARAMS } from '../settings/synth-params.ts';
import type { Unison } from '../settings/unison.ts';
import type { WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { GATE, GATE_CLOSED, GATE_LIMIT } from './gate.ts';
import type { WavetableOutline } from './outline.ts';

/** The params that the oscillator's own processor carries, and those that get one of their own on first use. */
export const MAIN_PARAMS = ['frequency', 'detune'] as const;
export const SIDE_PARAMS = ['duty', 'leak', 'phase', 'hardSyncFrequency', 'position'] as const;
export type SideParamName = (typeof SIDE_PARAMS)[number];

export interface ParamDescriptor extends Omit<Param, 'range'> {
  name: string;
  minValue: number;
  maxValue: number;
}

export function descriptorOf<Name extends string>(
  table: Record<Name, Param>,
  name: Name,
  sampleRate: number,
): ParamDescriptor {
  const { defaultValue, automationRate, range } = table[name];
  const [minValue, maxValue] = range(sampleRate / 2);
  return { name, defaultValue, automationRate, minValue, maxValue };
}

export const oscillatorDescriptors = (sampleRate: number): ParamDescriptor[] => [
  ...MAIN_PARAMS.map((name) => descriptorOf(PARAMS, name, sampleRate)),
  { name: GATE, defaultValue: GATE_CLOSED, automationRate: 'a-rate', minValue: -GATE_LIMIT, maxValue: GATE_LIMIT },
];

/**
 * A hidden param that tells of `set`: unlike a message, it arrives with the values. It counts up before they are written
 * and again after, so it is odd in between, when a busy page may fall many blocks behind. It is a-rate, as a value may
 * begin at a block's second frame.
 */
export const CHANGES = 'changes';

export const synthDescriptors = (sampleRate: number): ParamDescriptor[] => [
  ...SYNTH_PARAM_NAMES.map((name) => descriptorOf(SYNTH_PARAMS, name, sampleRate)),
  { name: CHANGES, defaultValue: 0, automationRate: 'a-rate', minValue: 0, maxValue: 1024 },
];

export type ProcessorKind = 'scope' | 'oscillator' | 'synth' | 'plugin' | 'waves' | SideParamName;
export const processorName = (kind: ProcessorKind, buildId: string): string => `blitloop-${kind}-${buildId}`;

export interface ScopeSetup {
  simd: boolean;
  warmsUp: boolean;
  /** The core, if another context has compiled it. */
  compiled?: WebAssembly.Module;
}

/** The path that runs. Without WebAssembly, the page must add the plain path's script if it has not. */
export interface ScopeReport {
  simd: boolean;
}

export type ScopeMessage = { kind: 'close' };

/** A custom wave is sent to the context's store once, and named by its id from then on. */
interface WaveChoice {
  type: WaveType;
  waveId?: string;
}

export interface SoundSetup {
  settings: Settings;
  waveId?: string;
}

export interface OscillatorSetup extends SoundSetup {
  id: string;
  /** The params' first values. */
  values: Partial<Record<ParamName, number>>;
}

export interface SideParamSetup {
  ownerId: string;
}

/** Until `afterStart`, the gate knows the type at least as well as a message does. */
export type OscillatorMessage = SoundMessage & { afterStart: boolean };

export type SoundMessage = ({ kind: 'wave' } & WaveChoice) | { kind: 'unison'; unison: Unison };

export interface SynthSetup {
  settings: SynthSettings;
  outputs: number;
}

export type SynthMessage =
  | { kind: 'events'; events: Float64Array<ArrayBuffer> }
  | { kind: 'cancel'; frame: number }
  | { kind: 'settings'; settings: SynthSettings }
  | { kind: 'dispose' };

/** A large table comes as an outline and then in slices. Each is answered: a slice with `Spent`. */
export type UploadMessage = { waveId: string } & (
  | { kind: 'outline'; outline: WavetableOutline }
  | { kind: 'slice'; slice: Float32Array<ArrayBuffer> }
);

/** A slice goes back once it is copied, as it would otherwise be garbage on the audio thread. */
export interface Spent {
  spent: ArrayBuffer;
}

/** A table comes whole or as an upload. A `source` is a Worker's port, on which an upload will come. */
export type StoreMessage =
  | UploadMessage
  | { kind: 'table'; waveId: string; wavetable: Wavetable }
  | { kind: 'source'; waveId: string; source: MessagePort }
  | { kind: 'forget'; waveId: string };

/** Every processor answers this with `'flushed'`, once it has handled all that came before. */
export type Flush = { kind: 'flush' };

/** A failure tells of a message that could not be handled. */
export type Reply = 'flushed' | 'started' | 'ended' | { failure: string } | { compiled: WebAssembly.Module };
