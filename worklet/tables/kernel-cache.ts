// Every voice that uses a kernel shares its tables.
import { cached } from '../common/cached.ts';
import type { BlitSettings } from '../settings/blit.ts';
import { equalizerGain } from '../settings/kernel.ts';
import type { WaveType } from '../settings/waves.ts';
import { createEdgeTables, type EdgeTables, type TableUse } from './edge-tables.ts';
import { defaultPulse, pulseGain, tablePulse } from './pulse.ts';
import { type Responses, sampleResponse } from './response.ts';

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

/** Only waves with edges can use a running integrator. A sine needs tables too, for the edges of sync. */
function useFor({ integrator }: BlitSettings, type: WaveType): TableUse {
  if (type === 'impulse' || type === 'bipolar-impulse') return 'impulses';
  return integrator === 'table' || type === 'sine' || type === 'custom' ? 'edges' : 'running';
}

export function tablesFor(sampleRate: number, settings: BlitSettings, type: WaveType): EdgeTables {
  const use = useFor(settings, type);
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
