// Gets a custom wave's tables to the audio thread. A large set takes milliseconds, so a Worker builds it, unless it is
// needed sooner. The page can always do the job itself, so a Worker that is slow, forbidden or absent costs only time.

import type { StoreMessage } from '../../../worklet/protocol/messages.ts';
import { buffersOf, buildWavetable } from '../../../worklet/tables/wavetable.ts';
import type { Link } from '../link.ts';
import type { TableRequest } from './table-worker.ts';
import { workerPolicy } from './worker-policy.ts';

/** Up to this many terms, the tables are too small to be worth a Worker. */
const FEW_TERMS = 256;
/** The Worker ends this long after its last request. */
const IDLE_MILLISECONDS = 10_000;

/** The Worker's jobs. It answers with a wave's id when the audio thread has the tables. */
const posted = new Map<string, TableJob>();
let worker: Worker | undefined;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

/** From now on the page builds every table. */
function forgoWorker(): void {
  workerPolicy.isAllowed = false;
  stopWorker();
}

function stopWorker(): void {
  clearTimeout(idleTimer);
  worker?.terminate();
  worker = undefined;
  for (const job of posted.values()) job.finish();
  posted.clear();
}

function startWorker(TableWorker: new () => Worker): Worker {
  const started = new TableWorker();
  started.onerror = forgoWorker;
  started.onmessage = ({ data: waveId }: MessageEvent<string>) => {
    const job = posted.get(waveId);
    if (job) job.request = undefined;
    posted.delete(waveId);
  };
  return started;
}

export class TableJob {
  /** Unset once the job is done. */
  request: TableRequest | undefined;
  /** Held, so that the store is not told to forget the wave before its tables arrive. */
  readonly #handle: { waveId: string };
  readonly #link: Link<StoreMessage>;

  constructor(handle: { waveId: string }, request: TableRequest, link: Link<StoreMessage>) {
    this.request = request;
    this.#handle = handle;
    this.#link = link;
    // Behind a busy Worker, each of a knob's tables would be outdated before it could be heard.
    if (!workerPolicy.isAllowed || posted.size > 0 || request.wave.real.length <= FEW_TERMS) this.finish();
    // Most tables are chosen for a note that starts on the next line, and those need no Worker.
    else queueMicrotask(() => this.#post());
  }

  /** Builds and sends the tables now, unless they have gone already. */
  finish(): void {
    if (!this.request) return;
    const wavetable = buildWavetable(this.request.wave, this.request.peakPoints);
    this.request = undefined;
    this.#link.send({ kind: 'store', waveId: this.#handle.waveId, wavetable }, buffersOf(wavetable));
  }

  async #post(): Promise<void> {
    if (!this.request) return;
    const { waveId } = this.#handle;
    posted.set(waveId, this);
    clearTimeout(idleTimer);
    idleTimer = setTimeout(stopWorker, IDLE_MILLISECONDS);
    try {
      // Its script repeats the code that builds tables, and few pages need it.
      const script = await import('./table-worker.ts?worker&inline');
      if (!this.request) {
        posted.delete(waveId);
        return;
      }
      worker ??= startWorker(script.default);
      const { port1, port2: source } = new MessageChannel();
      worker.postMessage([waveId, this.request], [port1]);
      this.#link.send({ kind: 'store', waveId, source }, [source]);
    } catch {
      forgoWorker();
    }
  }
}
