// Gets a custom wave's tables to the audio thread. A Worker builds all but the smallest. The page builds a moderate set
// that a note cannot wait for, and a long table of cycles only where there is no Worker.

import type { StoreMessage } from '../../../worklet/protocol/messages.ts';
import { buffersOf, buildWavetable } from '../../../worklet/tables/wavetable.ts';
import type { Link } from '../link.ts';
import { offlineHooks } from '../offline.ts';
import { type PlainWave, termsOf } from './check-wave.ts';
import { peakPointsFor } from './peak-points.ts';
import { slicesOf } from './slices.ts';
import type { TableRequest, WorkerAnswer, WorkerOrder } from './table-worker.ts';
import { workerPolicy } from './worker-policy.ts';

/** Up to this many terms, the tables are too small to be worth a Worker. */
const FEW_TERMS = 256;
/** Cycles with more terms than this in all are a long table, which would stall the page for more than a few frames. */
const MANY_TERMS = 4096;
/** A note that is further off than this leaves the Worker time to start and to build a moderate set. */
const LEAD_SECONDS = 0.25;
/** The Worker ends when it has had no work for about this long. */
const IDLE_MILLISECONDS = 10_000;

/** The Worker's jobs, by their waves' ids. */
const posted = new Map<string, TableJob>();
let worker: Worker | undefined;
/** Whether a whole idle time has passed, with work to do, since the Worker was last given a job or finished one. */
let isOverdue = false;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

function stopWorker(): void {
  clearTimeout(idleTimer);
  worker?.terminate();
  worker = undefined;
}

/** From now on the page builds every table. */
function forgoWorker(): void {
  workerPolicy.isAllowed = false;
  stopWorker();
  for (const job of posted.values()) job.buildHere();
}

function stopWhenIdle(): void {
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => {
    for (const job of posted.values()) if (job.context.state === 'closed') job.cancel();
    // An offline render would wait for ever on a Worker that has died.
    for (const job of posted.values()) if (isOverdue && offlineHooks(job.context)) job.buildHere();
    isOverdue = posted.size > 0;
    if (isOverdue) stopWhenIdle();
    else stopWorker();
  }, IDLE_MILLISECONDS);
}

function startWorker(TableWorker: new () => Worker): Worker {
  const started = new TableWorker();
  started.onerror = forgoWorker;
  started.onmessage = ({ data: [waveId, failure] }: MessageEvent<WorkerAnswer>) => {
    const job = posted.get(waveId);
    isOverdue = false;
    if (job && failure) console.error(`blitloop could not make a custom wave's tables: ${failure}`);
    job?.cancel();
  };
  return started;
}

export class TableJob {
  readonly context: BaseAudioContext;
  readonly #waveId: string;
  readonly #link: Link<StoreMessage>;
  readonly #isLong: boolean;
  /** Unset once the Worker is done with it, or the page has taken it up. */
  #request: TableRequest | undefined;
  #isOver = false;
  #onOver: (() => void) | undefined;
  #dueSeconds = Infinity;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(waveId: string, wave: PlainWave, link: Link<StoreMessage>, context: BaseAudioContext) {
    const terms = termsOf(wave);
    this.context = context;
    this.#waveId = waveId;
    this.#link = link;
    this.#isLong = 'cycles' in wave && terms > MANY_TERMS;
    this.#request = { wave, peakPoints: peakPointsFor(terms, context.sampleRate) };
    const over = new Promise<void>((resolve) => {
      this.#onOver = resolve;
    });
    offlineHooks(context)?.before.add(() => over);
    if (terms <= FEW_TERMS) this.buildHere();
    // Most tables are chosen for a note that starts on the next line, and those need no Worker.
    else if (workerPolicy.isAllowed && typeof Worker !== 'undefined') queueMicrotask(() => this.#post());
    else this.buildHere();
  }

  get isPending(): boolean {
    return !this.#isOver;
  }

  /** Has a moderate set ready by a time on the context's clock, by default now. An offline render waits instead. */
  hurry(dueSeconds = 0): void {
    if (!this.#request || this.#isLong || dueSeconds >= this.#dueSeconds || offlineHooks(this.context)) return;
    const spareSeconds = dueSeconds - this.context.currentTime - LEAD_SECONDS;
    this.#dueSeconds = dueSeconds;
    clearTimeout(this.#timer);
    if (spareSeconds <= 0) this.buildHere();
    else this.#timer = setTimeout(() => this.buildHere(), Math.min(IDLE_MILLISECONDS, 1000 * spareSeconds));
  }

  /** Builds the tables on the page, unless they have gone already. */
  async buildHere(): Promise<void> {
    const request = this.#request;
    if (!request) return;
    this.#withdraw();
    try {
      const wavetable = buildWavetable(request.wave, request.peakPoints);
      if (!this.#isLong) this.#link.send({ kind: 'table', waveId: this.#waveId, wavetable }, buffersOf(wavetable));
      else {
        for (const [message, transfer] of slicesOf(this.#waveId, wavetable)) {
          if (this.#isOver) break;
          this.#link.send(message, transfer);
          await this.#link.flush();
        }
      }
    } finally {
      this.cancel();
    }
  }

  /** Does no more, and lets an offline render go on. */
  cancel(): void {
    this.#withdraw();
    this.#isOver = true;
    this.#onOver?.();
  }

  #withdraw(): void {
    this.#request = undefined;
    clearTimeout(this.#timer);
    if (posted.delete(this.#waveId)) worker?.postMessage([this.#waveId] satisfies WorkerOrder);
  }

  async #post(): Promise<void> {
    if (!this.#request) return;
    const waveId = this.#waveId;
    posted.set(waveId, this);
    isOverdue = false;
    stopWhenIdle();
    try {
      // Its script repeats the code that builds tables, and few pages need it.
      const script = await import('./table-worker.ts?worker&inline');
      if (!this.#request) return;
      worker ??= startWorker(script.default);
      const { port1, port2: source } = new MessageChannel();
      worker.postMessage([waveId, this.#request] satisfies WorkerOrder, [port1]);
      this.#link.send({ kind: 'source', waveId, source }, [source]);
    } catch {
      forgoWorker();
    }
  }
}
