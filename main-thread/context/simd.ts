/** A module with one empty function, which has a vector as a local variable. */
const PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

let isAllowed: boolean | undefined;

/** Whether the browser has WebAssembly SIMD and the page's policy allows it. A worklet has its page's policy. */
export function canRunSimd(): boolean {
  try {
    isAllowed ??= Boolean(new WebAssembly.Module(Uint8Array.from(PROBE)));
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}
