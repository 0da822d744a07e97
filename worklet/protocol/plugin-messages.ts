// What the plugin's two threads say to each other.
import type { WamEvent, WamNodeOptions } from '@webaudiomodules/api';
import type { Kernel } from '../dsp/core/kernel.ts';

export interface PluginSetup extends WamNodeOptions {
  values: Float64Array;
  table?: Kernel;
  warmsUp: boolean;
}

export type PluginMessage =
  | { kind: 'events'; events: WamEvent[] }
  /** NaN leaves a parameter as it is. */
  | { kind: 'values'; values: Float64Array }
  | { kind: 'table'; table?: Kernel }
  | { kind: 'connect'; toId: string; output?: number }
  | { kind: 'disconnect'; toId?: string; output?: number }
  | { kind: 'clear' | 'destroy' }
  /** An offline render is over, and the memory can go. */
  | { kind: 'close' };

/** The events that have been played: their count, and then each one's frame, kind, note and value. */
export const REPORT_FIELDS = 4;

/** Or an event of a type that the plugin has no use for. */
export type PluginReport = Float64Array | WamEvent;
