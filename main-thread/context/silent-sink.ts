// A muted path to a context's destination, for two things that browsers give only to native sources.
//
// Chromium and WebKit run a node only while its output reaches the destination, or goes nowhere at all. Behind an
// unplugged gain a processor would miss its stop, as Chromium drops the param events that pass meanwhile, and could
// never finish. So a node that awaits a start or a stop also feeds this sink, which in Chromium adds 3% to a steady saw.
// A ConstantSourceNode as the gate adds 17% to an idle worklet, and in Firefox and WebKit a port message is too late for
// most starts.

const sinks = new WeakMap<object, GainNode>();
const deadEnds = new WeakMap<object, GainNode>();
const waking = new WeakSet<object>();

export function sinkOf(context: BaseAudioContext): GainNode {
  let sink = sinks.get(context);
  if (!sink) {
    sink = context.createGain();
    sink.gain.value = 0;
    sink.connect(context.destination);
    sinks.set(context, sink);
  }
  return sink;
}

/** The sink's opposite: a node that feeds it no longer goes nowhere, and so runs only while something else pulls it. */
export function deadEndOf(context: BaseAudioContext): GainNode {
  const deadEnd = deadEnds.get(context) ?? context.createGain();
  deadEnds.set(context, deadEnd);
  return deadEnd;
}

/**
 * Starts a context that the autoplay policy holds, if the browser now allows that. It takes a native source, since
 * `resume` would also undo the page's own `suspend`. One source serves all the notes of a task.
 */
export function wake(context: BaseAudioContext): void {
  if (context.state === 'running' || context.state === 'closed') return;
  if ('startRendering' in context || waking.has(context)) return;
  waking.add(context);
  queueMicrotask(() => waking.delete(context));
  const source = context.createConstantSource();
  source.connect(sinkOf(context));
  source.onended = () => source.disconnect();
  source.start();
  source.stop();
}
