// Every voice that uses a kernel shares its tables.
import { cached } from '../../core/cached.ts';
import { equalizerGain } from '../../core/kernel.ts';
import { type Responses, sampleResponse } from '../../core/response.ts';
import type { Wave } from '../../core/waves.ts';
import type { BlitSettings } from '../../options/blit.ts';
import { createEdgeTables, type EdgeTables, type TableUse } from './edge-tables.ts';
import { defaultPulse, pulseGain, tablePulse } from './kernel.ts';

const MAX_KERNELS = 8;

class KernelTables {
  readonly tables: Partial<Record<TableUse, EdgeTables>> = {};
  responses?: Responses;
}

const kernels = new Map<string | number, KernelTables>();
const createEntry = () => new KernelTables();

function entryFor(sampleRate: number, { kernelId }: BlitSettings): KernelTables {
  // The default kernel is the same from 48 kHz up.
  const key = kernelId ?? Math.min(sampleRate, 48000);
  return kernels.get(key) ?? cached(kernels, key, MAX_KERNELS, createEntry);
}

const pulseFor = (sampleRate: number, { kernel }: BlitSettings, use: TableUse) =>
  kernel ? tablePulse(kernel) : defaultPulse(sampleRate, use === 'impulses');

/** Only waves that are integrated can use a running integrator. */
export function tablesFor(sampleRate: number, settings: BlitSettings, { order, trains }: Wave): EdgeTables {
  const integrated = settings.integrator === 'table' || order === 0 ? 'edges' : 'running';
  const use = order === 0 && trains.length > 0 ? 'impulses' : integrated;
  const { tables } = entryFor(sampleRate, settings);
  tables[use] ??= createEdgeTables(pulseFor(sampleRate, settings, use), use);
  return tables[use];
}

export function responsesOf(sampleRate: number, settings: BlitSettings): Responses {
  const entry = entryFor(sampleRate, settings);
  const responseFor = (use: TableUse) => {
    const pulse = pulseFor(sampleRate, settings, use);
    return sampleResponse(
      (frequency) => pulseGain(pulse, frequency) * equalizerGain(settings.kernel?.equalizer, frequency),
    );
  };
  entry.responses ??= { impulses: responseFor('impulses'), edges: responseFor('edges') };
  return entry.responses;
}
