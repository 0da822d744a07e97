let hasWarned = false;

/** For when plain JavaScript runs, and nobody asked for that. */
export function warnOfFallback(advice = ''): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    `blitloop cannot use WebAssembly SIMD here, and runs plain JavaScript at about a quarter of the speed. If the page has a Content Security Policy, add 'wasm-unsafe-eval' to its script-src.${advice}`,
  );
}
