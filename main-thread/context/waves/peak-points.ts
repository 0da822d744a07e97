/**
 * In how many samples of a cycle this browser seeks the peak of a `PeriodicWave`. The specification leaves that open,
 * and nothing tells it without a render. The rules were measured, and a test holds them against the native node.
 */
export function peakPointsFor(terms: number, sampleRate: number): number {
  if (/Gecko\/\d/.test(globalThis.navigator?.userAgent ?? '')) return terms <= 4096 ? 4096 : 8192;
  return sampleRate <= 24000 ? 2048 : sampleRate <= 88200 ? 4096 : 16384;
}
