// The kernel integrated beforehand (Pekonen, section 2). Table 0 is the kernel itself. Table 1 is what turns a plain
// step into a band-limited one, table 2 does so for a kink, and so on for jumps in higher derivatives.
import { ROW_GAP, ROWS, rowStrideFor } from '../dsp/engines/edge-tables.ts';
import { meanOf, type Pulse, setHermite } from './pulse.ts';

/** Impulse, step, kink, and three more derivatives, which a hard-synced sine needs. */
const EDGE_ORDERS = 6;

/** Impulse trains; edges integrated beforehand; or edges for a running integrator. */
export type TableUse = 'impulses' | 'edges' | 'running';

export interface EdgeTables {
  use: TableUse;
  /** Frames that one edge touches. Even, with the edge in the middle. */
  width: number;
  phases: number;
  /** For each order, cubics by phase and then by frame, so that one edge reads one run of memory. */
  cubics: Float64Array;
  /** The smooth path's orders again, as rows to join with straight lines. */
  rows: Float32Array;
}

function integrated(pieces: Float64Array, phases: number): { pieces: Float64Array; total: number } {
  const result = new Float64Array(pieces.length);
  let total = 0;
  for (let i = 0; i < pieces.length / 4; i++) {
    const end = pieces[4 * i] + pieces[4 * i + 1] + pieces[4 * i + 2] + pieces[4 * i + 3];
    const next = total + meanOf(pieces, i) / phases;
    setHermite(result, i, total, next, [pieces[4 * i] / phases, end / phases]);
    total = next;
  }
  return { pieces: result, total };
}

function byPhase(pieces: Float64Array, width: number, phases: number): Float64Array {
  const table = new Float64Array(pieces.length);
  for (let i = 0; i < pieces.length; i++) {
    const piece = i >> 2;
    table[4 * ((piece % phases) * width + Math.floor(piece / phases)) + (i & 3)] = pieces[i];
  }
  return table;
}

function toRows(tables: Float64Array[], width: number, phases: number): Float32Array {
  const stride = rowStrideFor(width);
  const rows = new Float32Array(tables.length * (ROWS + 1) * stride + ROW_GAP);
  // Moving each point against the curvature by this share halves the error of the lines between them.
  const sag = (phases / ROWS) ** 2 / 6;
  for (const [order, table] of tables.entries()) {
    for (let row = 0; row <= ROWS; row++) {
      const phase = Math.min(phases - 1, Math.floor((row * phases) / ROWS));
      const u = (row * phases) / ROWS - phase;
      const square = u * u - sag;
      const cube = u * (u * u - 3 * sag);
      for (
        let at = 4 * width * phase, i = (order * (ROWS + 1) + row) * stride + ROW_GAP, end = i + width;
        i < end;
        at += 4
      ) {
        rows[i++] = table[at] + u * table[at + 1] + square * table[at + 2] + cube * table[at + 3];
      }
    }
  }
  return rows;
}

/**
 * For a running integrator the tables hold the wave's derivative: an impulse for a step, and a step for a kink, less
 * what the plain wave's first difference already has. They are half a frame late, as a running sum is that early.
 */
function derivativeTables(impulse: Float64Array, stepResidual: Float64Array, phases: number): Float64Array[] {
  const delayed = (pieces: Float64Array) => pieces.map((_, i) => pieces[i - 2 * phases] ?? 0);
  const [forStep, forKink] = [delayed(impulse), delayed(stepResidual)];
  for (let phase = 0, at = impulse.length / 2; phase < phases; phase++, at += 4) {
    forStep[at] -= 1;
    forKink[at] += (phase < phases / 2 ? 0 : 1) - phase / phases;
    forKink[at + 1] -= 1 / phases;
  }
  const nothing = new Float64Array(impulse.length);
  return [nothing, forStep, forKink, nothing, nothing];
}

export function createEdgeTables({ taps, phases, pieces }: Pulse, use: TableUse): EdgeTables {
  const width = 2 * Math.ceil((use === 'running' ? taps + 1 : taps) / 2);
  const impulse = new Float64Array(4 * width * phases);
  impulse.set(pieces, 2 * (width - taps) * phases);
  const step = integrated(impulse, phases).pieces;
  const orders: Float64Array[] = [
    impulse,
    step.map((value, i) => (i >= step.length / 2 && i % 4 === 0 ? value - 1 : value)),
  ];
  while (use === 'edges' && orders.length < EDGE_ORDERS) {
    // A correction must end at zero. What the kernel's even moments leave over goes out through a clean step.
    const next = integrated(orders[orders.length - 1], phases);
    orders.push(next.pieces.map((value, i) => value - next.total * step[i]));
  }
  const chosen = use === 'running' ? derivativeTables(impulse, orders[1], phases) : orders;
  const byOrder = chosen.map((order) => byPhase(order, width, phases));
  const rows = toRows(use === 'impulses' ? [byOrder[0]] : use === 'edges' ? byOrder.slice(1, 4) : [], width, phases);
  const cubics = new Float64Array(byOrder.length * impulse.length);
  for (const [order, table] of byOrder.entries()) cubics.set(table, order * impulse.length);
  return { use, width, phases, cubics, rows };
}
