// The two kinds of problem that kernel design hands to HiGHS.

export interface Constraint {
  row: number[];
  low: number;
  high: number;
}

/** Time limits, far above what a sound request needs. */
const [LINEAR_SECONDS, QUADRATIC_SECONDS] = [120, 2];

export const unsolvable = (status: string): RangeError =>
  new RangeError(`No table was found for this request (${status}). Allow more droop, or change the taps or the bands.`);

const EMPTY_MODULE = [0, 97, 115, 109, 1, 0, 0, 0];

/** Each step fails for one reason, so that the error can name it. */
async function load() {
  const step = async <T>(attempt: () => Promise<T>, problem: string): Promise<T> => {
    try {
      return await attempt();
    } catch (cause) {
      throw new Error(`Could not load the solver. ${problem}`, { cause });
    }
  };
  await step(
    () => WebAssembly.compile(Uint8Array.from(EMPTY_MODULE)),
    "It is WebAssembly, so a Content Security Policy must allow 'wasm-unsafe-eval'.",
  );
  const { default: start } = await step(
    () => import('highs'),
    'Its script did not arrive. Serve every file of your build, or of blitloop/dist.',
  );
  return step(
    start,
    'The file highs.wasm is missing, blocked or damaged. Copy node_modules/blitloop/dist/highs.wasm beside your built scripts, and let the page fetch it.',
  );
}

let loading: ReturnType<typeof load> | undefined;

const sumOf = (row: number[]) => row.map((value, i) => `${value < 0 ? '-' : '+'} ${Math.abs(value)} x${i}`).join('\n');

/** Within the constraints, minimises the largest of `errors`, or without those the sum of the unknowns' squares. */
export async function solve(constraints: Constraint[], errors?: number[][]): Promise<number[]> {
  const names = constraints[0].row.map((_, i) => `x${i}`);
  const problem = [
    'Minimize',
    errors ? 'worst' : `[ ${names.map((name) => `${name}^2`).join('\n+ ')} ] / 2`,
    'Subject To',
    ...constraints.flatMap(({ row, low, high }) =>
      low === high ? [`${sumOf(row)} = ${low}`] : [`${sumOf(row)} >= ${low}`, `${sumOf(row)} <= ${high}`],
    ),
    ...(errors ?? []).flatMap((row) => [`${sumOf(row)} + worst >= 0`, `${sumOf(row)} - worst <= 0`]),
    'Bounds',
    ...names.map((name) => `${name} free`),
    'End',
  ];
  loading ??= load().catch((error) => {
    loading = undefined;
    throw error;
  });
  const highs = await loading;
  let solution: ReturnType<typeof highs.solve>;
  try {
    solution = highs.solve(problem.join('\n'), {
      output_flag: false,
      time_limit: errors ? LINEAR_SECONDS : QUADRATIC_SECONDS,
    });
  } catch (error) {
    throw unsolvable((error as Error).message);
  }
  if (solution.Status !== 'Optimal') throw unsolvable(solution.Status);
  return names.map((name) => (solution.Columns[name] as { Primal: number }).Primal);
}
