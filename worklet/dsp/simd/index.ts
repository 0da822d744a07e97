// Chooses between WebAssembly and plain JavaScript, and owns the memory of either.
/// <reference path="./vector-loops.d.ts" />
import { letters } from 'virtual:vector-loops';
import { RECORDS } from './layout.ts';
import type { Loops } from './loops.ts';
import { f64, startMemory, viewMemory } from './memory.ts';
import * as plain from './plain/index.ts';
import { callScript } from './portable.ts';

const PAGE_BYTES = 65536;
/** The system lends only the pages that are touched. Growing takes milliseconds, so there is room for several synths. */
const FIRST_PAGES = (8 * RECORDS) / PAGE_BYTES + 160;
const PLAIN: Loops = { ...plain };

export let loops = PLAIN;
/** What WebAssembly exports besides the loops: the entry points of the portable code. Unset on the plain path. */
export let compiled: object | undefined;
/** Goes up with each new memory. */
export let generation = 0;
/** Kept, because V8 gives the next context the optimized code of an equal module that is still alive. */
let module: WebAssembly.Module | undefined;
let memory: WebAssembly.Memory | undefined;

/** Each byte is two letters from `@` on, whose low four bits are its halves. Text like that compresses well. */
function decode(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(letters.length / 2);
  for (let i = 0; i < bytes.length; i++)
    bytes[i] = (letters.charCodeAt(2 * i) << 4) | (letters.charCodeAt(2 * i + 1) & 15);
  return bytes;
}

function instantiate(): void {
  module ??= new WebAssembly.Module(decode());
  const env = { memory: new WebAssembly.Memory({ initial: FIRST_PAGES }) };
  compiled = new WebAssembly.Instance(module, { env, portable: { callScript } }).exports;
  loops = compiled as Loops;
  memory = env.memory;
}

/**
 * Takes the memory, unless that has been done, and tells which. WebAssembly may be missing, lack SIMD, be refused by the
 * page's Content Security Policy or find no memory, and then the plain path runs.
 */
export function openLoops(simd = true): boolean {
  if (f64.length > 0) return false;
  try {
    if (simd) instantiate();
  } catch {}
  startMemory(memory?.buffer ?? new ArrayBuffer(FIRST_PAGES * PAGE_BYTES));
  return true;
}

/** Makes room for at least so many doubles. */
export function growMemory(doubles: number): void {
  if (doubles <= f64.length) return;
  const pages = Math.ceil((8 * (doubles + (doubles - RECORDS) / 2 - f64.length)) / PAGE_BYTES);
  const before = f64;
  memory?.grow(pages);
  viewMemory(memory?.buffer ?? new ArrayBuffer(before.byteLength + pages * PAGE_BYTES));
  if (!memory) f64.set(before);
}

/**
 * Gives the memory back, after which no node that was made before may render. Chromium has room for 124 WebAssembly
 * memories in a page and never collects an offline context, so those that kept theirs would starve the page's own.
 */
export function closeLoops(): void {
  [loops, compiled, memory] = [PLAIN, undefined, undefined];
  generation++;
  startMemory(new ArrayBuffer(0));
}
