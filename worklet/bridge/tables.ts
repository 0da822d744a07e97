// Copies tables into the core.
import type { Wavetable } from '../settings/wavetable.ts';
import type { EdgeTables } from '../tables/edge-tables.ts';
import type { Made } from './handles.ts';
import type { Heap } from './heap.ts';

export function copyEdges(heap: Heap, { width, phases, use, cubics, rows }: EdgeTables): Made<'createEdgeTables'> {
  const { calls } = heap;
  const copy = calls.createEdgeTables(width, phases, use === 'running', cubics.length, rows.length);
  heap.doubles(calls.cubicsOf(copy), cubics.length).set(cubics);
  heap.floats(calls.rowsOf(copy), rows.length).set(rows);
  return copy;
}

export const bytesOf = ({ levels }: Wavetable): number =>
  levels.reduce((sum, { points }) => sum + points.byteLength, 0);

export function copyWavetable(heap: Heap, { levels, cycleCount = 1 }: Wavetable): Made<'createWavetable'> {
  const copy = heap.calls.createWavetable(cycleCount);
  for (const { partials, meanSquare, points } of levels.slice(1))
    heap.floats(heap.calls.addLevel(copy, partials, meanSquare, points.length), points.length).set(points);
  return copy;
}
