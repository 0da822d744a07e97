// Builds each custom wave's tables once for a context, and keeps them on its audio thread for as long as they are used.
import { cached } from '../../../worklet/common/cached.ts';
import type { StoreMessage } from '../../../worklet/protocol/messages.ts';
import { describe } from '../../../worklet/settings/check.ts';
import {
  type CheckedCoefficients,
  readCoefficients,
  type WaveCoefficients,
} from '../../../worklet/settings/custom-wave.ts';
import { type Host, nameOf } from '../host.ts';
import { Link } from '../link.ts';
import { offlineHooks } from '../offline.ts';
import { keptCoefficients } from './kept.ts';
import { isPeriodicWave } from './native-wave.ts';
import type { TableJob } from './table-job.ts';
import { withTables } from './with-tables.ts';

export type CustomWave = PeriodicWave | WaveCoefficients;
export type CheckedWave = PeriodicWave | CheckedCoefficients;

/** While something holds this object, the wave stays in the store. */
export interface WaveHandle {
  readonly waveId: string;
  /** For coefficients: the building of their tables, which may still be under way. */
  job?: TableJob;
  /** For a native wave, until its coefficients have been recovered and its tables sent. */
  recovery?: Promise<void>;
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

/** 64 bits that tell arrays apart. Printing the numbers as a key would take longer than the native call. */
function hashOf(terms: Float64Array): string {
  const words = new Int32Array(terms.buffer);
  let [low, high] = [words.length, 1];
  for (let i = 0; i < words.length; i++) {
    low = Math.imul(low ^ words[i], 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
    low ^= high >>> 13;
  }
  return `${low},${high}`;
}

class WaveStore {
  readonly #context: BaseAudioContext;
  readonly #link: Link<StoreMessage>;
  readonly #native = new WeakMap<PeriodicWave, WaveHandle>();
  readonly #recent = new Map<string, WaveHandle>();
  readonly #unused = new FinalizationRegistry((waveId: string) => this.#link.send({ kind: 'store', waveId }));

  constructor(host: Host) {
    this.#context = host.context;
    this.#link = new Link(host.createNode(nameOf('waves', host.context), { numberOfInputs: 0 }), host.context);
  }

  handleFor(wave: CheckedWave): WaveHandle {
    if (!('real' in wave)) {
      const handle = this.#native.get(wave) ?? this.#addNative(wave);
      this.#native.set(wave, handle);
      return handle;
    }
    const key = `${hashOf(wave.real)}|${hashOf(wave.imag)}|${wave.disableNormalization}`;
    return cached(this.#recent, key, RECENT_WAVES, () => this.#addCoefficients(wave));
  }

  #addNative(wave: PeriodicWave): WaveHandle {
    const kept = keptCoefficients.get(wave);
    if (kept) return this.handleFor(kept);
    const handle = this.#newHandle();
    const recovered = Promise.resolve(
      withTables((tables) => tables.recoverCoefficients(wave, this.#context.sampleRate)),
    );
    handle.recovery = recovered.then(async (terms) => {
      (await this.#build(handle, readCoefficients(terms))).finish();
      handle.recovery = undefined;
    });
    offlineHooks(this.#context)?.before.add(() => handle.recovery);
    return handle;
  }

  #addCoefficients(wave: CheckedCoefficients): WaveHandle {
    const handle = this.#newHandle();
    const job = this.#build(handle, wave);
    // A job that had to wait for its code is late already.
    const sent = job instanceof Promise ? job.then((late) => late.finish()) : undefined;
    if (!(job instanceof Promise)) handle.job = job;
    offlineHooks(this.#context)?.before.add(() => sent ?? handle.job?.finish());
    return handle;
  }

  #newHandle(): WaveHandle {
    // Random, since two copies of the library share the audio thread's store.
    const handle = { waveId: crypto.randomUUID() };
    this.#unused.register(handle, handle.waveId);
    return handle;
  }

  #build(handle: WaveHandle, wave: CheckedCoefficients): TableJob | Promise<TableJob> {
    return withTables((tables) => {
      const peakPoints = tables.peakPointsFor(wave.real.length, this.#context.sampleRate);
      return new tables.TableJob(handle, { wave, peakPoints }, this.#link);
    });
  }
}
