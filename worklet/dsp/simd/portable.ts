// What portable code is written on. A portable file is compiled twice from one source: as TypeScript for the plain
// path, and as AssemblyScript, where `assembly/portable.ts` takes this file's place. All that runs for each voice in
// each block is portable, because JavaScript is slow, and allocates, until it has been optimized, and each context
// starts with none optimized.
//
// - It imports only portable files, and `loops`. It has functions, enums and constants, and no objects.
// - State lives in records: places in the memory, whose fields an enum names. So a script can read it too.
// - `int` and `number` differ in AssemblyScript. `0` is an int, `0.0` is not, and an int divided by an int is whole.
// - Fractions travel in records, since JavaScript boxes them as arguments of any but the smallest functions.
// - What is rare or large stays in ordinary TypeScript, and is reached by `callScript`.
import { f32, f64, i32 } from './memory.ts';

export type int = number;

export const get = (at: int): number => f64[at];
export const getInt = (at: int): int => i32[2 * at];
export const isSet = (at: int): boolean => i32[2 * at] !== 0;
export const getSample = (at: int): number => f32[at];

export function set(at: int, value: number): void {
  f64[at] = value;
}

export function add(at: int, value: number): void {
  f64[at] += value;
}

export function setInt(at: int, value: int): void {
  i32[2 * at] = value;
}

export function setFlag(at: int, value: boolean): void {
  i32[2 * at] = value ? 1 : 0;
}

export function setSample(at: int, value: number): void {
  f32[at] = value;
}

/** The two must not overlap. */
export function copy(to: int, from: int, count: int): void {
  f64.copyWithin(to, from, from + count);
}

export function zero(at: int, count: int): void {
  f64.fill(0, at, at + count);
}

/** Towards zero. */
export const toInt = (value: number): int => value | 0;
export const least = (a: int, b: int): int => (a < b ? a : b);
export const most = (a: int, b: int): int => (a > b ? a : b);
/** Wraps round at 32 bits. */
export const imul = (a: int, b: int): int => Math.imul(a, b);
/** For exponents within ±1000. */
export const exp2 = (value: number): number => Math.exp(Math.LN2 * value);

type Task = (record: int, a: int, b: int, c: int) => void;
/** Filled by the modules that do the tasks, at the numbers that `tasks.ts` gives them. */
export const scriptTasks: Task[] = [];

export function callScript(task: int, record: int, a: int, b: int, c: int): void {
  scriptTasks[task](record, a, b, c);
}
