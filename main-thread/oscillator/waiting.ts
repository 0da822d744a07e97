// A worklet node costs CPU from the moment that it is made, where a native source is nearly free until it starts.

const MANY = 200;
/** A start that is nearer than this is a scheduler's usual look-ahead. */
const SOON_SECONDS = 0.25;

/** For each context, the start times of the nodes that may still be waiting. It is null once the page has been told. */
const startsByContext = new WeakMap<object, number[] | null>();

export function warnIfManyWait(context: BaseAudioContext, startSeconds: number): void {
  const soon = context.currentTime + SOON_SECONDS;
  const before = startsByContext.get(context);
  if (startSeconds <= soon || before === null) return;
  const starts = [...(before ?? []).filter((seconds) => seconds > soon), startSeconds];
  startsByContext.set(context, starts.length < MANY ? starts : null);
  if (starts.length < MANY) return;
  console.warn(
    `${MANY} blitloop oscillators are waiting to start, and each costs CPU while it waits. Schedule a song on one AnalogSynthNode or AnalogPolySynth, or make each oscillator just before its note.`,
  );
}
