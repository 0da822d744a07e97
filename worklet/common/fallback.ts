let hasWarned = false;

/** For when plain JavaScript runs, and nobody asked for that. */
export function warnOfFallback(): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    "blitloop cannot use WebAssembly SIMD here, and runs plain JavaScript at about a quarter of the speed. If the page has a Content Security Policy, add 'wasm-unsafe-eval' to its script-src. To choose this path and silence this, call loadWorklet(context, { simd: false }).",
  );
}
