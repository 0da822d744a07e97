import fc from 'fast-check';
import type { BaseContext } from 'tone';
import { expect, test } from 'vitest';
import { Backlog } from './backlog.ts';
import { Track } from './track.ts';

const TICK_SECONDS = 0.01;

/** A live context's clock, and a log of what each note is told. */
function stage({ state = 'running', transport = 'stopped', lookAhead = 0.1 } = {}) {
  const listeners = new Set<() => void>();
  const context = {
    state,
    rawContext: { state: 'running' },
    _transport: { state: transport },
    currentTime: 0,
    lookAhead,
    updateInterval: lookAhead / 2,
    now: () => context.currentTime + lookAhead,
    on: (_: string, listener: () => void) => listeners.add(listener),
    off: (_: string, listener: () => void) => listeners.delete(listener),
  };
  const backlog = new Backlog(context as unknown as BaseContext);
  const tick = () => {
    for (const listener of listeners) listener();
  };
  const runTo = async (time: number) => {
    await Promise.resolve();
    while (context.currentTime < time) {
      context.currentTime = Math.min(time, context.currentTime + TICK_SECONDS);
      tick();
      await Promise.resolve();
    }
  };
  const play = (start: number, length?: number) => {
    const track = new Track(backlog);
    const heard: number[] = [];
    const log = (time: number) => {
      expect(time).toBeGreaterThanOrEqual(context.currentTime);
      heard.push(Math.round(time * 1e6) / 1e6);
    };
    track.start(start, log);
    if (length !== undefined) track.end(start + length, log);
    return { heard, release: (time: number) => track.end(time, log) };
  };
  /** Ends the load so that notes can sound from `time`. */
  const readyAt = async (time: number) => {
    await runTo(time - 0.1);
    backlog.finishLoading();
  };
  return { backlog, listeners, tick, runTo, play, readyAt };
}

test('a phrase is late and whole, in order, until a note that is on time', async () => {
  const notes = fc.uniqueArray(
    fc.record({ start: fc.integer({ min: 0, max: 150 }), length: fc.integer({ min: 1, max: 99 }) }),
    {
      minLength: 1,
      selector: ({ start }) => start,
    },
  );
  const property = fc.asyncProperty(notes, fc.integer({ min: 10, max: 190 }), async (given, readyHundredths) => {
    const { play, readyAt, runTo, listeners } = stage();
    const ready = (readyHundredths + 0.5) / 100;
    const played = given
      .map(({ start, length }) => ({ start: start / 100, length: length / 100, ...play(start / 100, length / 100) }))
      .sort((a, b) => a.start - b.start);
    await readyAt(ready);
    await runTo(5);
    const firstOnTime = played.find(({ start }) => start > ready)?.start ?? Infinity;
    const delay = Math.max(0, ready - played[0].start);
    for (const { start, length, heard } of played) {
      const end = start + length;
      const overtaken = end > firstOnTime ? [firstOnTime, end] : [];
      const late = start + delay < firstOnTime ? [start + delay, end + delay] : overtaken;
      expect(heard).toEqual((start > ready ? [start, end] : late).map((time) => expect.closeTo(time, 5)));
    }
    expect(listeners.size).toBe(0);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a note that is given after the load overtakes the phrase too', async () => {
  const { play, readyAt, runTo } = stage();
  const phrase = [play(0.1, 0.1), play(0.3, 0.1), play(0.5, 0.1), play(0.6)];
  await readyAt(1);
  await runTo(1.15);
  phrase.push(play(1.25, 0.1));
  await runTo(2);
  expect(phrase.map(({ heard }) => heard)).toEqual([[1, 1.1], [1.2, 1.3], [], [1.25], [1.25, 1.35]]);
});

test('a release after the load makes up for the delay, unless the note has had two seconds', async () => {
  const { play, readyAt } = stage();
  const notes = [play(0.1), play(0.1), play(0.1)];
  await readyAt(0.6);
  for (const [i, time] of [0.7, 2.3, 9].entries()) notes[i].release(time);
  expect(notes.map(({ heard }) => heard[1])).toEqual([1.2, 2.6, 9]);
});

test('of a long wait, only the last two seconds are played, and what still sounds', async () => {
  const { play, readyAt, runTo } = stage();
  const notes = [play(0.1, 0.1), play(0.2, 9), play(4, 0.1), play(4.5, 0.1)];
  await readyAt(5);
  await runTo(6);
  expect(notes.map(({ heard }) => heard)).toEqual([[], [5, 9.2], [5, 5.1], [5.5, 5.6]]);
});

test.each([
  [
    0.3,
    [
      [0.3, 0.4],
      [0.3, 2.3],
      [0.3, 0.4],
    ],
  ],
  [1, [[], [1, 2.1], [1, 1.1]]],
])(
  "ready at %f, the Transport's notes are a little late or not at all, and a key's is whole",
  async (ready, expected) => {
    const { play, readyAt, tick, runTo } = stage({ transport: 'started' });
    const notes = [play(0.1, 0.1), play(0.1, 2)];
    tick();
    await runTo(0.05);
    notes.push(play(0.15, 0.1));
    await readyAt(ready);
    expect(notes.map(({ heard }) => heard)).toEqual(expected);
  },
);

test('a suspended context misses nothing', () => {
  const { play, backlog } = stage({ state: 'suspended', lookAhead: 0 });
  const { heard } = play(0, 0.1);
  backlog.finishLoading();
  expect(heard).toEqual([0, 0.1]);
});

test("a dropped note's release ends the note that it would have replaced", async () => {
  const { backlog, play, readyAt, runTo } = stage();
  const track = new Track(backlog);
  const log: [string, number][] = [];
  track.start(0.125, (time) => log.push(['first', time]));
  track.start(0.5, (time) => log.push(['second', time]));
  track.end(0.625, (time) => log.push(['end', time]));
  play(1.125);
  await readyAt(1);
  await runTo(2);
  expect(log).toEqual([
    ['first', 1],
    ['end', 1.5],
  ]);
});
