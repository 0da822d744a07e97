// A native PeriodicWave must be rendered before it can play, and a live context does not wait for that.

const warned = new WeakSet<object>();

/** Call it when a note's wave has been recovered. It warns once for a context. */
export function warnIfLate(context: BaseAudioContext, startSeconds: number): void {
  const lateSeconds = context.currentTime - startSeconds;
  if (lateSeconds <= 0 || warned.has(context)) return;
  warned.add(context);
  console.warn(
    `A blitloop note began ${Math.ceil(1000 * lateSeconds)} ms late, because its PeriodicWave had to be measured first. Call \`await replaceOscillators(context)\` before making waves, or pass { real, imag }.`,
  );
}
