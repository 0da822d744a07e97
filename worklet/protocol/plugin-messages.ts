// What the plugin's two threads say to each other.
import type { WamEvent, WamNodeOptions } from '@webaudiomodules/api';
import type { Kernel } from '../settings/kernel.ts';

export interface PluginSetup extends WamNodeOptions {
  values: Float64Array;
  table?: Kernel;
  warmsUp: boolean;
}

export type PluginMessage =
  | { kind: 'events'; events: WamEvent[] }
  /** NaN leaves a parameter as it is. Both threads count these messages. */
  | { kind: 'values'; values: Float64Array }
  | { kind: 'table'; table?: Kernel }
  | { kind: 'connect'; toId: string; output?: number }
  | { kind: 'disconnect'; toId?: string; output?: number }
  | { kind: 'clear' | 'destroy' }
  /** An offline render is over, and the memory can go. */
  | { kind: 'close' };

/**
 * A report holds the count of events that have been played, and the count of `values` messages that came before them.
 * Each one's frame, kind, note and value follow.
 */
export const [REPORT_HEAD, REPORT_FIELDS] = [2, 4];

/** Or an event of a type that the plugin has no use for. */
export type PluginReport = Float64Array | WamEvent;
