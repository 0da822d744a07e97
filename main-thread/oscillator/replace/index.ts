// Makes a context's oscillators ours, for programs and libraries that were written for the browser's.
import { checkContext, isNative, nativeHost, wrapperError } from '../../context/host.ts';
import { type LoadOptions, loadWorklet } from '../../context/load-worklet.ts';
import { keepCoefficients } from '../../context/waves/kept.ts';
import { storeOf } from '../../context/waves/store.ts';
import { withTables } from '../../context/waves/with-tables.ts';
import { replaceGlobals } from './globals.ts';
import { override } from './override.ts';
import { createStandIn } from './stand-in.ts';

/** The contexts that are replaced, each with the function that undoes it. */
const undoers = new WeakMap<object, () => void>();
const isReplaced = (context: BaseAudioContext) => undoers.has(context);
/** The globals stay replaced while any context is. */
let contextCount = 0;
let globalRestorers: (() => void)[] = [];

/**
 * Loads the worklet, with `loadWorklet`'s options. From then on `context.createOscillator()` and
 * `new OscillatorNode(context)` give an `AnalogOscillatorNode`. Resolves to a function that undoes this.
 */
export async function replaceOscillators(context: BaseAudioContext, options?: LoadOptions): Promise<() => void> {
  checkContext(context);
  if (!isNative(context)) throw wrapperError();
  await loadWorklet(context, options);
  // The first custom wave must wait neither for the code that builds its tables, nor for the processor that stores them.
  await withTables(() => context.state === 'closed' || storeOf(nativeHost(context)));
  return undoers.get(context) ?? replace(context);
}

function replace(context: BaseAudioContext): () => void {
  if (contextCount++ === 0) globalRestorers = replaceGlobals(isReplaced);
  const { createOscillator, createPeriodicWave } = context;
  const restorers = [
    override(context, 'createOscillator', () =>
      isReplaced(context) ? createStandIn(context) : createOscillator.call(context),
    ),
    override(context, 'createPeriodicWave', (...args: [number[], number[], PeriodicWaveConstraints?]) => {
      const [real, imag, constraints] = args;
      const { disableNormalization } = constraints ?? {};
      return keepCoefficients(createPeriodicWave.apply(context, args), { real, imag, disableNormalization });
    }),
  ];
  const undo = () => {
    if (undoers.get(context) !== undo) return;
    undoers.delete(context);
    if (--contextCount === 0) restorers.push(...globalRestorers);
    for (const restore of restorers) restore();
  };
  undoers.set(context, undo);
  return undo;
}
