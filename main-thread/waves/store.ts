// Builds each custom wave's tables once for a context, and keeps them on its audio thread for as long as they are used.
import { cached } from '../../worklet/dsp/cached.ts';
import { describe } from '../../worklet/dsp/check.ts';
import { createWavetable, readCoefficients, type WaveCoefficients } from '../../worklet/dsp/wavetable/wavetable.ts';
import type { StoreMessage } from '../../worklet/messages.ts';
import { type Host, nameOf } from '../host.ts';
import { Link } from '../link.ts';
import { offlineHooks } from '../offline.ts';
import { isPeriodicWave, recoverCoefficients } from './recover.ts';

export type CustomWave = PeriodicWave | WaveCoefficients;
export type CheckedWave = PeriodicWave | ReturnType<typeof readCoefficients>;

/** While something holds this object, the wave stays in the store. */
export interface WaveHandle {
  readonly waveId: string;
}

/** Waves given as plain coefficients that stay built after their last node has gone. */
const RECENT_WAVES = 32;
const stores = new WeakMap<object, WaveStore>();

export function checkWave(wave: CustomWave): CheckedWave {
  if (isPeriodicWave(wave)) return wave;
  if (typeof wave === 'object' && wave !== null && ('real' in wave || 'imag' in wave)) return readCoefficients(wave);
  throw new TypeError(`periodicWave must be a PeriodicWave or { real, imag }, but is ${describe(wave)}.`);
}

export function storeOf(host: Host): WaveStore {
  const store = stores.get(host.context) ?? new WaveStore(host);
  stores.set(host.context, store);
  return store;
}

class WaveStore {
  readonly #context: BaseAudioContext;
  readonly #link: Link<StoreMessage>;
  readonly #native = new WeakMap<PeriodicWave, WaveHandle>();
  readonly #recent = new Map<string, WaveHandle>();
  readonly #unused = new FinalizationRegistry((waveId: string) => this.#link.send({ kind: 'store', waveId }));

  constructor(host: Host) {
    this.#context = host.context;
    this.#link = new Link(host.createNode(nameOf('waves'), { numberOfInputs: 0 }), host.context);
  }

  handleFor(wave: CheckedWave): WaveHandle {
    if (!('real' in wave)) {
      const handle = this.#native.get(wave) ?? this.#add(recoverCoefficients(wave, this.#context.sampleRate));
      this.#native.set(wave, handle);
      return handle;
    }
    const key = `${wave.real}|${wave.imag}|${wave.disableNormalization}`;
    return cached(this.#recent, key, RECENT_WAVES, () => this.#add(wave));
  }

  #add(wave: WaveCoefficients | Promise<WaveCoefficients>): WaveHandle {
    // Random, since two copies of the library share the audio thread's store.
    const handle = { waveId: crypto.randomUUID() };
    const send = (coefficients: WaveCoefficients) => {
      const wavetable = createWavetable(coefficients);
      const buffers = wavetable.levels.map(({ points }) => points.buffer);
      this.#link.send({ kind: 'store', waveId: handle.waveId, wavetable }, buffers);
      this.#unused.register(handle, handle.waveId);
    };
    if (wave instanceof Promise) {
      const sent = wave.then(send);
      offlineHooks(this.#context)?.before.add(() => sent);
    } else send(wave);
    return handle;
  }
}
