// Where the core's objects live: in a WebAssembly memory, or among JavaScript's own.
/// <reference path="./virtual-core.d.ts" />
import { byRank, operandsAt, text } from 'virtual:compiled-core';
import { readSpelling } from '../common/spelling.ts';
import type { Calls, Handle, PlainCore } from './handles.ts';

export interface Heap {
  readonly calls: Calls;
  readonly isSimd: boolean;
  /** The size of the WebAssembly memory, which never shrinks. */
  readonly bytes: number;
  /** A view lasts until the core next makes something. */
  floats(array: Handle<Float32Array>, length: number): Float32Array;
  doubles(array: Handle<Float64Array>, length: number): Float64Array;
  /** `collect` frees all that no pinned object leads to. Nothing is freed at any other time. */
  pin(object: Handle): void;
  unpin(object: Handle): void;
  collect(): void;
}

interface Runtime {
  memory: WebAssembly.Memory;
  __pin(object: Handle): void;
  __unpin(object: Handle): void;
  __collect(): void;
}

/** Kept, because V8 gives the next context the optimized code of an equal module that is still alive. */
let module: WebAssembly.Module | undefined;

/** Once there is one, a failure to get a heap was for lack of memory, and may pass. */
export const compiledModule = (): WebAssembly.Module | undefined => module;

/** Spares this thread the compiling. */
export function adoptModule(compiled: WebAssembly.Module | undefined): void {
  module ??= compiled;
}

/** WebAssembly may be missing, lack SIMD, be refused by the page's Content Security Policy or find no memory. */
export function trySimdHeap(): Heap | undefined {
  try {
    module ??= new WebAssembly.Module(readSpelling(text, byRank, operandsAt));
    const calls = new WebAssembly.Instance(module).exports as object as Calls & Runtime;
    const { memory } = calls;
    return {
      calls,
      isSimd: true,
      get bytes() {
        return memory.buffer.byteLength;
      },
      floats: (array, length) => new Float32Array(memory.buffer, Number(array) >>> 0, length),
      doubles: (array, length) => new Float64Array(memory.buffer, Number(array) >>> 0, length),
      pin: calls.__pin,
      unpin: calls.__unpin,
      collect: calls.__collect,
    };
  } catch {
    return undefined;
  }
}

export const plainHeap = (plain: PlainCore): Heap => ({
  calls: plain as object as Calls,
  isSimd: false,
  bytes: 0,
  floats: (array, length) => (array as object as Float32Array).subarray(0, length),
  doubles: (array, length) => (array as object as Float64Array).subarray(0, length),
  pin() {},
  unpin() {},
  collect() {},
});
