import fc from 'fast-check';
import type { BaseContext } from 'tone';
import { expect, test, vi } from 'vitest';
import { Note, NoteQueue } from './note-queue.ts';

const TICK_SECONDS = 0.01;

/** A live context's clock, and a log of what each note is told. */
function stage({ state = 'running', lookAhead = 0.1 } = {}) {
  const listeners = new Set<() => void>();
  const context = {
    state,
    rawContext: { state: 'running' },
    currentTime: 0,
    lookAhead,
    updateInterval: lookAhead / 2,
    now: () => context.currentTime + lookAhead,
    on: (_: string, listener: () => void) => listeners.add(listener),
    off: (_: string, listener: () => void) => listeners.delete(listener),
  };
  const queue = new NoteQueue(context as unknown as BaseContext);
  const runTo = (time: number) => {
    while (context.currentTime < time) {
      context.currentTime = Math.min(time, context.currentTime + TICK_SECONDS);
      for (const listener of listeners) listener();
    }
  };
  const play = (start: number, length?: number, voice?: object) => {
    const note = new Note(start, voice);
    const heard: number[] = [];
    const log = (time = Number.NaN) => {
      if (note.heardAt !== undefined)
        heard.push(time < context.currentTime ? Number.NaN : Math.round(time * 1e6) / 1e6);
    };
    const release = (time: number) => queue.end(note, time, log);
    queue.start(note, () => log(note.heardAt));
    if (length !== undefined) release(start + length);
    return { heard, release };
  };
  /** Ends the load so that notes can sound from `time`. */
  const readyAt = (time: number) => {
    runTo(time - 0.1);
    queue.finishLoading();
  };
  return { queue, listeners, runTo, play, readyAt };
}

test('a phrase is late and whole, in order, until a note that is on time', () => {
  const notes = fc.uniqueArray(
    fc.record({ start: fc.integer({ min: 0, max: 150 }), length: fc.integer({ min: 1, max: 99 }) }),
    {
      minLength: 1,
      selector: ({ start }) => start,
    },
  );
  const property = fc.property(notes, fc.integer({ min: 10, max: 190 }), (given, readyHundredths) => {
    const { play, readyAt, runTo, listeners } = stage();
    const ready = (readyHundredths + 0.5) / 100;
    const played = given
      .map(({ start, length }) => ({ start: start / 100, length: length / 100, ...play(start / 100, length / 100) }))
      .sort((a, b) => a.start - b.start);
    readyAt(ready);
    runTo(5);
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
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a note that is given after the load overtakes the phrase too', () => {
  const { play, readyAt, runTo } = stage();
  const phrase = [play(0.1, 0.1), play(0.3, 0.1), play(0.5, 0.1), play(0.6)];
  readyAt(1);
  runTo(1.15);
  phrase.push(play(1.25, 0.1));
  runTo(2);
  expect(phrase.map(({ heard }) => heard)).toEqual([[1, 1.1], [1.2, 1.3], [], [1.25], [1.25, 1.35]]);
});

test('a note that waits to join in never starts without its end', () => {
  for (const isOvertaken of [false, true]) {
    const { play, readyAt, runTo } = stage();
    const [, pad] = [play(0.1, 0.1), play(0.8, 3.2), play(1.5, 0.1)];
    readyAt(1);
    runTo(1);
    if (isOvertaken) {
      pad.release(1.1);
      runTo(1.1);
      play(1.2, 0.1);
    }
    runTo(9);
    expect(pad.heard).toEqual(isOvertaken ? [] : [1.5, 4]);
  }
});

test('a release after the load makes up for the delay, unless the note has had two seconds', () => {
  const { play, readyAt } = stage();
  const notes = [play(0.1), play(0.1), play(0.1)];
  readyAt(0.6);
  for (const [i, time] of [0.7, 2.3, 9].entries()) notes[i].release(time);
  expect(notes.map(({ heard }) => heard[1])).toEqual([1.2, 2.6, 9]);
});

test('of a long wait, only the last two seconds are played, and what still sounds', () => {
  const { play, readyAt, runTo } = stage();
  const notes = [play(0.1, 0.1), play(0.2, 9), play(4, 0.1), play(4.5, 0.1)];
  readyAt(5);
  runTo(6);
  expect(notes.map(({ heard }) => heard)).toEqual([[], [5, 9.2], [5, 5.1], [5.5, 5.6]]);
});

test('a suspended context misses nothing', () => {
  const { play, queue } = stage({ state: 'suspended', lookAhead: 0 });
  const { heard } = play(0, 0.1);
  queue.finishLoading();
  expect(heard).toEqual([0, 0.1]);
});

test("a skipped note's release is still given, as it ends the note whose voice it would have taken", () => {
  const { queue, play, readyAt, runTo } = stage();
  const voice = {};
  const first = play(0.125, undefined, voice);
  const skipped = new Note(0.5, voice);
  const release = vi.fn();
  queue.start(skipped, () => {});
  queue.end(skipped, 0.625, release);
  play(1.125);
  readyAt(1);
  runTo(2);
  expect([first.heard, skipped.heardAt, release.mock.calls]).toEqual([[1], undefined, [[1.5]]]);
});

test("a voice's calls keep their order, and can be cancelled while they wait", () => {
  const { queue, play, readyAt, runTo } = stage();
  const [kept, cancelled] = [{}, {}].map((voice) => ({
    voice,
    notes: [0.1, 0.6, 3].map((start) => play(start, 0.1, voice).heard),
  }));
  readyAt(1);
  expect(kept.notes).toEqual([[1, 1.1], [], []]);
  queue.cancel(cancelled.voice);
  runTo(2);
  expect(kept.notes.flat()).toEqual([1, 1.1, 1.5, 1.6, 3, 3.1]);
  expect(cancelled.notes.flat()).toEqual([1, 1.1]);
});

test('a call that throws is reported, and the others still run', () => {
  const { queue, play, readyAt } = stage();
  const report = vi.spyOn(console, 'error').mockImplementation(() => {});
  const error = new Error('Bad.');
  queue.add(() => {
    throw error;
  });
  const { heard } = play(0.1, 0.1);
  readyAt(1);
  expect([heard, report.mock.calls]).toEqual([[1, 1.1], [[error]]]);
  report.mockRestore();
});
