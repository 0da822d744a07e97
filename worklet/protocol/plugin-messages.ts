// What the plugin's two threads say to each other.
import type { WamEvent, WamNodeOptions } from '@webaudiomodules/api';
import type { Kernel } from '../settings/kernel.ts';

export interface PluginSetup extends WamNodeOptions {
  values: Float64Array;
  /** The core, if another context has compiled it. */
  compiled?: WebAssembly.Module;
  table?: Kernel;
  cents?: readonly number[];
  isLive: boolean;
}

export type PluginMessage =
  | { kind: 'events'; events: WamEvent[] }
  /** NaN leaves a parameter as it is. Both threads count these messages. */
  | { kind: 'values'; values: Float64Array }
  | { kind: 'table'; table?: Kernel }
  /** The degrees of the player's scale. */
  | { kind: 'scale'; cents?: readonly number[] }
  /** For each choice of `wavetable`, the id that its table has or will have in the context's store. */
  | { kind: 'waves'; waveIds: (string | undefined)[] }
  | { kind: 'connect'; toId: string; output?: number }
  | { kind: 'disconnect'; toId?: string; output?: number }
  | { kind: 'clear' | 'destroy' }
  /** An offline render is over, and the memory can go. */
  | { kind: 'close' };

/** What stands in place of a parameter's index, for an event that is not automation. */
export const Cue = {
  /** The value is the number of a preset that is chosen. */
  program: -1,
  /** It changes no parameter. */
  nothing: -2,
  /** From the host's transport: its tempo, the beats in its bar, and the beat that it has reached. */
  tempo: -3,
  barBeats: -4,
  position: -5,
} as const;

/**
 * A report holds the count of events that have been played, and the count of `values` messages that came before them.
 * Four numbers follow for each: its frame, a parameter's index or a `Cue`, a value, and the tag of `midi-tag.ts`.
 */
export const [REPORT_HEAD, REPORT_FIELDS] = [2, 4];

/** Or an event that no tag can hold, once its time has come. */
export type PluginReport = Float64Array | WamEvent;
