// The one memory that all nodes of a context work in: scratch space that outlasts no call, copies of the tables in use,
// and the records that hold each oscillator's and each synth's state. `layout.ts` is its map.
import { CHUNK_FRAMES } from '../core/limits.ts';
import {
  EDGES,
  FRAME_NUMBERS,
  MAX_HISTORY,
  ONES,
  RECORDS,
  SCRIPT_SCRATCH,
  TABLE_EPOCH,
  TABLES,
  TRACK_SPAN,
  WAVE_MARGIN,
  WAVE_STRIDE,
} from './layout.ts';

const MAX_TABLES = 512;

/** These change when the memory grows, which only making or resizing a node can cause. */
export let f32 = new Float32Array(0);
export let f64 = new Float64Array(0);
export let i32 = new Int32Array(0);

let reservedDoubles = SCRIPT_SCRATCH;

/** These three set scratch space aside for good, so they are called when a module loads. */
export function reserveDoubles(count: number): number {
  const at = reservedDoubles;
  reservedDoubles += 4 + count + (count & 1);
  if (reservedDoubles > EDGES) throw new RangeError('There is no scratch space left.');
  return at;
}

export const reserveTrack = (): number => reserveDoubles(TRACK_SPAN) + MAX_HISTORY;

export const reserveWaves = (count: number): number =>
  2 * reserveDoubles((count * WAVE_STRIDE + WAVE_MARGIN) / 2) + WAVE_MARGIN;

/** Views of whole chunks, by their places. `set` needs no warming up, where a loop does. */
const chunks = new Map<number, Float32Array>();
const outlets: number[] = [];

/** Names waves that `copyWave` will be given. */
export function openOutlets(wave: number): number {
  outlets.push(wave, wave + WAVE_STRIDE);
  return wave;
}

/** Hands a wave over to an output. */
export function copyWave(wave: number, output: Float32Array, from: number, frames: number): void {
  const chunk = frames === CHUNK_FRAMES && from + frames <= output.length ? chunks.get(wave) : undefined;
  if (chunk) output.set(chunk, from);
  else for (let i = 0, floats = f32; i < frames; i++) output[from + i] = floats[wave + i];
}

const tables: (Float32Array | undefined)[] = Array.from({ length: MAX_TABLES });
/** Where each table starts, and where the next one will. */
const places = new Int32Array(MAX_TABLES + 1).fill(2 * TABLES);
let tableCount = 0;

function forgetTables(): void {
  tables.fill(undefined);
  tableCount = 0;
  i32[2 * TABLE_EPOCH]++;
}

/** Where a table's copy lies, until the epoch changes. When the room runs out, all are copied again as they are needed. */
export function placeOf(table: Float32Array): number {
  for (let i = 0; i < tableCount; i++) if (tables[i] === table) return places[i];
  if (tableCount === MAX_TABLES || places[tableCount] + table.length > 2 * RECORDS) forgetTables();
  const place = places[tableCount];
  f32.set(table, place);
  tables[tableCount++] = table;
  places[tableCount] = (place + table.length + 3) & ~3;
  return place;
}

export function viewMemory(buffer: ArrayBuffer): void {
  [f32, f64, i32] = [new Float32Array(buffer), new Float64Array(buffer), new Int32Array(buffer)];
  for (const wave of outlets) chunks.set(wave, f32.subarray(wave, wave + CHUNK_FRAMES));
}

export function startMemory(buffer: ArrayBuffer): void {
  viewMemory(buffer);
  forgetTables();
  for (let i = -MAX_HISTORY; i < TRACK_SPAN - MAX_HISTORY; i++) {
    f64[ONES + i] = 1;
    f64[FRAME_NUMBERS + i] = i;
  }
}
