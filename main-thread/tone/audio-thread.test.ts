import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { watchClock } from './audio-thread.ts';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] }));
afterEach(() => vi.useRealTimers());

/** Seconds that the wait takes, when it begins 0.3 s into a clock that is behind by `lagAt(seconds)`. */
async function waitFor(lagAt, state = 'running') {
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const context = {
    state,
    get currentTime() {
      return 1 + elapsed() - lagAt(elapsed());
    },
  };
  const catchesUp = watchClock(context);
  vi.advanceTimersByTime(300);
  const ended = catchesUp().then(elapsed);
  await vi.runAllTimersAsync();
  return (await ended) - 0.3;
}

test('a clock that is on time or suspended is not waited for', async () => {
  expect(await waitFor(() => 0)).toBeCloseTo(0);
  expect(await waitFor((seconds) => seconds, 'suspended')).toBeCloseTo(0);
});

test('a clock that stands and then races is waited for until it has caught up', async () => {
  expect(await waitFor((seconds) => Math.max(0, Math.min(seconds, 2.5 - 4 * seconds)))).toBeCloseTo(0.32, 1);
});

test('a clock that has lost its time for good is given a moment, and one that stands two seconds', async () => {
  expect(await waitFor((seconds) => Math.min(seconds, 0.2))).toBeCloseTo(0.1, 1);
  expect(await waitFor((seconds) => seconds)).toBeCloseTo(2, 1);
});
