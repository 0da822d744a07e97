// The part of `replaceOscillators` that all contexts share: the global constructors, and `instanceof`.
import { keepCoefficients } from '../../context/waves/kept.ts';
import { override } from './override.ts';
import { createStandIn, joinSubclass, standIns } from './stand-in.ts';

type Class = abstract new (...args: never[]) => object;

/** Subclasses inherit this test, and a stand-in is no AudioBufferSourceNode. So it asks which class is meant. */
function admitStandIns(Base: Class): () => void {
  const hasInstance = Base[Symbol.hasInstance];
  return override(Base, Symbol.hasInstance, function (this: Class, value: object) {
    return (this.prototype === Base.prototype && standIns.has(value)) || hasInstance.call(this, value);
  });
}

/** Returns the functions that undo it. Each proxy shares its prototype with the browser's class. */
export function replaceGlobals(isReplaced: (context: BaseAudioContext) => boolean): (() => void)[] {
  const Oscillator = new Proxy(OscillatorNode, {
    construct(Native, args: ConstructorParameters<typeof OscillatorNode>, Subclass) {
      if (!isReplaced(args[0])) return Reflect.construct(Native, args, Subclass);
      const node = createStandIn(...args);
      return Subclass.prototype === Native.prototype ? node : joinSubclass(node, Subclass.prototype, Native.prototype);
    },
  });
  const Wave = new Proxy(PeriodicWave, {
    construct(Native, args: ConstructorParameters<typeof PeriodicWave>, Subclass) {
      const wave = Reflect.construct(Native, args, Subclass);
      return isReplaced(args[0]) ? keepCoefficients(wave, args[1]) : wave;
    },
  });
  return [
    admitStandIns(OscillatorNode),
    admitStandIns(AudioScheduledSourceNode),
    override(globalThis, 'OscillatorNode', Oscillator),
    override(globalThis, 'PeriodicWave', Wave),
  ];
}
