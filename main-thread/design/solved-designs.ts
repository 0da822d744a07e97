// Kernels by constrained optimisation (Pekonen, section 4.2, Eqs. 26 to 35): hold the passband between its allowed
// droop and 1, and make the weighted stopband as small as it can be. Minimax is a linear programme, and least squares a
// quadratic one. HiGHS solves both, and is loaded on first use.
import { sinc } from '../../worklet/common/windows.ts';
import type { Request } from './request.ts';
import { endGain } from './response.ts';
import { type Constraint, solve, unsolvable } from './solver.ts';
import { WINDOW_DESIGNS } from './window-designs.ts';

/** The paper gives no weight to aliases that fold above `foldBack`. A little keeps a long table from blowing up there. */
const LEAST_WEIGHT = 1e-3;
/** Once a long table's stopband is this low, it stops chasing rounding errors and keeps to a windowed sinc. */
const FLOOR = 1e-7;
/** How far the passband may stray from its bounds: 0.001 dB. */
const TOLERANCE = 1e-4;
const MAX_ROUNDS = 200;

/** Eq. 29: the table's gain at a frequency is this row times its first half. */
function gainRow({ taps, oversampling, sampleRate }: Request, hz: number): number[] {
  const size = taps * oversampling;
  const omega = (2 * Math.PI * hz) / (sampleRate * oversampling);
  const ends = endGain(omega, size) / sinc(omega / (2 * Math.PI)) ** 2;
  const pair = (i: number) => (i === 0 ? ends : (2 * i === size ? 1 : 2) * Math.cos(omega * (size / 2 - i)));
  return Array.from({ length: (size >> 1) + 1 }, (_, i) => pair(i) / oversampling);
}

/** Frequencies from one to another, with `perLobe` of them in each side lobe. */
function grid({ taps, sampleRate }: Request, fromHz: number, toHz: number, perLobe: number): number[] {
  const steps = Math.max(1, Math.ceil(((toHz - fromHz) * taps * perLobe) / sampleRate));
  return Array.from({ length: steps + 1 }, (_, i) => fromHz + ((toHz - fromHz) * i) / steps);
}

function passbandConstraints(request: Request): Constraint[] {
  const within = (low: number) => (hz: number) => ({ row: gainRow(request, hz), low, high: 1 });
  return [
    within(1)(0),
    ...grid(request, 0, request.passband, 24)
      .slice(1)
      .map(within(10 ** (-request.droop / 20))),
    ...grid(request, request.passband, request.stopband, 6).slice(1).map(within(-1)),
  ];
}

function weightedStopband(request: Request, perLobe: number): number[][] {
  const { sampleRate, oversampling, stopband, foldBack, tilt } = request;
  // Long tables take the tilt no further than the paper's does, or its weights would span more than a solver can.
  const weight = (hz: number) =>
    (Math.abs(hz - sampleRate * Math.round(hz / sampleRate)) <= foldBack ? 1 : LEAST_WEIGHT) *
    Math.min(4, Math.ceil(hz / sampleRate)) ** tilt;
  return grid(request, stopband, (oversampling * sampleRate) / 2, perLobe).map((hz) =>
    gainRow(request, hz).map((value) => value * weight(hz)),
  );
}

/**
 * The triangle R of the rows' QR factorisation, by Givens rotations, with a last column c. |R g - c|² is the rows' mean
 * square, plus a faint pull toward `prior`.
 */
function triangleOf(rows: number[][], prior: number[], floor: number): number[][] {
  const triangle = prior.map((value, i) => [...prior.map((_, j) => (i === j ? floor : 0)), floor * value]);
  for (const row of rows.map((values) => [...values.map((value) => value / Math.sqrt(rows.length)), 0])) {
    for (const [i, upper] of triangle.entries()) {
      const length = Math.hypot(upper[i], row[i]);
      const [cos, sin] = [upper[i] / length, row[i] / length];
      for (let j = i; j < row.length; j++) {
        const rotated = cos * upper[j] + sin * row[j];
        row[j] = cos * row[j] - sin * upper[j];
        upper[j] = rotated;
      }
    }
  }
  return triangle;
}

async function minimax(constraints: Constraint[], errors: number[][]): Promise<number[]> {
  // A stopband of -80 dB becomes 1, well above the solver's tolerances.
  const unit = 1e-4;
  const scaled = constraints.map(({ row, ...bounds }) => ({ row: row.map((value) => value * unit), ...bounds }));
  return (await solve(scaled, errors)).map((value) => value * unit);
}

const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The shortest vector within a few constraints. It lies in the span of their rows, so the solver is given only that. */
async function shortestWithin(constraints: Constraint[], unit: number): Promise<number[]> {
  const basis: number[][] = [];
  for (const { row } of constraints) {
    // Gram-Schmidt, twice over for the sake of rounding.
    let rest = row;
    for (const axis of [...basis, ...basis]) {
      const along = dot(rest, axis);
      rest = rest.map((value, i) => value - along * axis[i]);
    }
    const length = Math.hypot(...rest);
    if (length > 1e-9 * Math.hypot(...row)) basis.push(rest.map((value) => value / length));
  }
  const reduced = constraints.map(({ row, low, high }) => {
    const length = Math.hypot(...row);
    return {
      row: basis.map((axis) => dot(row, axis) / length),
      low: low / (length * unit),
      high: high / (length * unit),
    };
  });
  const coordinates = await solve(reduced);
  return basis[0].map((_, i) => unit * basis.reduce((sum, axis, j) => sum + coordinates[j] * axis[i], 0));
}

/**
 * Neighbouring constraints are nearly parallel, which a quadratic solver cannot bear, and only a few of them bind. So
 * each round adds the one that is broken most, and drops those that are slack.
 */
async function leastSquares([dc, ...others]: Constraint[]): Promise<number[]> {
  // Taken against DC, the lowest frequencies' rows differ from it.
  const constraints = others.map(({ row, low, high }) => ({
    row: row.map((value, i) => value - dc.row[i]),
    low: low - dc.low,
    high: high - dc.low,
  }));
  let binding: Constraint[] = [];
  let unit = (Math.abs(dc.low) + TOLERANCE) / Math.hypot(...dc.row);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // The solver sometimes stumbles at one scale and not at another.
    const attempt = (scale: number) => () => shortestWithin([dc, ...binding], unit / scale);
    const unknowns = await attempt(1000)().catch(attempt(30)).catch(attempt(1));
    const excess = ({ row, low, high }: Constraint) => Math.max(low - dot(row, unknowns), dot(row, unknowns) - high);
    const worst = constraints.reduce((a, b) => (excess(b) > excess(a) ? b : a));
    if (excess(worst) < TOLERANCE) return unknowns;
    binding = [...binding.filter((constraint) => excess(constraint) > -TOLERANCE / 100), worst];
    unit = Math.max(unit, Math.hypot(...unknowns));
  }
  throw unsolvable('No convergence');
}

/** A higher floor makes a problem that defeated the solver better conditioned. */
export const solvedDesign = (request: Request): Promise<number[]> =>
  request.method === 'minimax'
    ? solveWithFloor(request, FLOOR)
    : solveWithFloor(request, FLOOR)
        .catch(() => solveWithFloor(request, 5 * FLOOR))
        .catch(() => solveWithFloor(request, 100 * FLOOR));

async function solveWithFloor(request: Request, floor: number): Promise<number[]> {
  const size = request.taps * request.oversampling;
  const stopband = weightedStopband(request, size > 64 ? 5 : 24);
  const count = stopband[0].length;
  const prior = WINDOW_DESIGNS['kaiser-sinc']({
    ...request,
    cutoff: (request.passband + request.stopband) / 2,
    attenuation: 140,
  });
  const scale = request.method === 'minimax' ? 0 : request.oversampling / prior.reduce((sum, value) => sum + value);
  // The unknowns are z = R g - c. In them the stopband's energy is a plain sum of squares, however deep it lies.
  const triangle = triangleOf(
    stopband,
    prior.slice(0, count).map((value) => value * scale),
    floor,
  );
  const origin = triangle.map((upper) => upper[count]);
  const inUnknowns = (row: number[]) => {
    const result: number[] = [];
    for (let j = 0; j < row.length; j++)
      result.push(result.reduce((rest, value, i) => rest - value * triangle[i][j], row[j]) / triangle[j][j]);
    return result;
  };
  const constraints = passbandConstraints(request).map(({ row: gains, low, high }) => {
    const row = inUnknowns(gains);
    return { row, low: low - dot(row, origin), high: high - dot(row, origin) };
  });
  const unknowns = await (request.method === 'minimax'
    ? minimax(constraints, stopband.map(inUnknowns))
    : leastSquares(constraints));
  const half = unknowns.map(() => 0);
  for (let i = half.length - 1; i >= 0; i--) {
    half[i] = (unknowns[i] + origin[i] - dot(half, triangle[i])) / triangle[i][i];
  }
  return Array.from({ length: size + 1 }, (_, i) => half[Math.min(i, size - i)]);
}
