// Builds each custom wave's tables once for a context, and keeps them on its audio thread for as long as they are used.
import type { StoreMessage } from '../../../worklet/protocol/messages.ts';
import { readCoefficients } from '../../../worklet/settings/custom-wave.ts';
import { type Host, nameOf } from '../host.ts';
import { Link } from '../link.ts';
import { offlineHooks } from '../offline.ts';
import { openScope } from '../scope.ts';
import { type CheckedWave, type PlainWave, termsOf } from './check-wave.ts';
import { keptCoefficients } from './kept.ts';
import type { TableJob } from './table-job.ts';
import { keyOf } from './wave-key.ts';
import { withTables } from './with-tables.ts';

export { type CheckedWave, type CustomWave, checkWave } from './check-wave.ts';

interface StoredWave {
  /** Random, since two copies of the library share the audio thread's store. */
  readonly waveId: string;
  /** Empty for a native wave. */
  readonly key: string;
  /** An estimate, as it is needed before the tables are built. */
  readonly bytes: number;
  users: number;
  /** The building of its tables, which may still be under way. */
  job?: TableJob;
  /** For a native wave, until its coefficients have been recovered and its tables sent. */
  recovery?: Promise<void>;
}

/** One user's hold on a wave, which stays in the store until this is released or collected. */
export interface WaveHandle {
  readonly waveId: string;
  readonly stored: StoredWave;
  release(): void;
}

/** So many waves stay built after their last user has gone, since a page may make a node for each note. */
const IDLE_WAVES = 32;
const TABLE_BYTES = 2 ** 26;
const IDLE_BYTES = 2 * TABLE_BYTES;
const BYTES_PER_TERM = 1024;
const stores = new WeakMap<object, WaveStore>();

export function storeOf(host: Host): WaveStore {
  const store = stores.get(host.context) ?? new WaveStore(host);
  stores.set(host.context, store);
  return store;
}

class WaveStore {
  readonly #context: BaseAudioContext;
  readonly #link: Link<StoreMessage>;
  /** A native wave holds its own tables for as long as it lives. */
  readonly #native = new WeakMap<PeriodicWave, WaveHandle>();
  readonly #plain = new Map<string, StoredWave>();
  /** Those with no user, the oldest first. */
  readonly #idle = new Set<StoredWave>();
  readonly #abandoned = new FinalizationRegistry((stored: StoredWave) => this.#release(stored));

  constructor(host: Host) {
    // Tables go straight into the core, whose path the scope chooses.
    openScope(host);
    this.#context = host.context;
    this.#link = new Link(host.createNode(nameOf('waves', host.context), { numberOfInputs: 0 }), host.context);
  }

  handleFor(wave: CheckedWave): WaveHandle {
    if ('real' in wave || 'cycles' in wave) return this.#hold(this.#plain.get(keyOf(wave)) ?? this.#addPlain(wave));
    const own = this.#native.get(wave) ?? this.#addNative(wave);
    this.#native.set(wave, own);
    return this.#hold(own.stored);
  }

  #hold(stored: StoredWave): WaveHandle {
    stored.users++;
    this.#idle.delete(stored);
    const handle: WaveHandle = {
      waveId: stored.waveId,
      stored,
      release: () => void (this.#abandoned.unregister(handle) && this.#release(stored)),
    };
    this.#abandoned.register(handle, stored, handle);
    return handle;
  }

  #release(stored: StoredWave): void {
    if (--stored.users > 0) return;
    if (stored.key) this.#idle.add(stored);
    else this.#forget(stored);
    this.#makeRoom(0);
  }

  /** A new wave counts against the idle ones, so that it takes over their memory. */
  #makeRoom(newBytes: number): void {
    let bytes = newBytes;
    for (const stored of this.#idle) bytes += stored.bytes;
    for (const oldest of this.#idle) {
      if (bytes <= IDLE_BYTES && this.#idle.size <= IDLE_WAVES) return;
      bytes -= oldest.bytes;
      this.#forget(oldest);
    }
  }

  #forget(stored: StoredWave): void {
    this.#idle.delete(stored);
    this.#plain.delete(stored.key);
    stored.job?.cancel();
    this.#link.send({ kind: 'forget', waveId: stored.waveId });
  }

  #addNative(wave: PeriodicWave): WaveHandle {
    const kept = keptCoefficients.get(wave);
    if (kept) return this.handleFor(kept);
    const stored: StoredWave = { waveId: crypto.randomUUID(), key: '', bytes: 0, users: 0 };
    const recovered = withTables((tables) => tables.recoverCoefficients(wave, this.#context.sampleRate));
    stored.recovery = Promise.resolve(recovered).then(async (terms) => {
      (await this.#build(stored, readCoefficients(terms)))?.hurry();
      stored.recovery = undefined;
    });
    offlineHooks(this.#context)?.before.add(() => stored.recovery);
    return this.#hold(stored);
  }

  #addPlain(wave: PlainWave): StoredWave {
    const bytes = Math.min(TABLE_BYTES, BYTES_PER_TERM * termsOf(wave));
    const stored: StoredWave = { waveId: crypto.randomUUID(), key: keyOf(wave), bytes, users: 0 };
    this.#makeRoom(bytes);
    this.#plain.set(stored.key, stored);
    const job = this.#build(stored, wave);
    // A job that had to wait for its code is late already.
    if (job instanceof Promise) {
      const begun = job.then((late) => late?.hurry());
      offlineHooks(this.#context)?.before.add(() => begun);
    }
    return stored;
  }

  #build(stored: StoredWave, wave: PlainWave): TableJob | undefined | Promise<TableJob | undefined> {
    return withTables(({ TableJob }) => {
      const isWanted = stored.key ? this.#plain.get(stored.key) === stored : stored.users > 0;
      if (isWanted) stored.job = new TableJob(stored.waveId, wave, this.#link, this.#context);
      return stored.job;
    });
  }
}
