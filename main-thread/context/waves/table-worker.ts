// The Worker that builds large wavetables. They go straight to the audio thread, since Firefox copies whatever is
// posted there, which takes nearly as long as the building.

import type { Reply, Spent } from '../../../worklet/protocol/messages.ts';
import type { Wavetable } from '../../../worklet/settings/wavetable.ts';
import { buildWavetable } from '../../../worklet/tables/wavetable.ts';
import type { PlainWave } from './check-wave.ts';
import { slicesOf } from './slices.ts';
import { keyOf } from './wave-key.ts';

export interface TableRequest {
  wave: PlainWave;
  peakPoints: number;
}

/** Without a request, it takes back the wave's earlier one. */
export type WorkerOrder = [waveId: string, request?: TableRequest];
/** The audio thread has the tables, or else never will. */
export type WorkerAnswer = [waveId: string, failure?: string];

/** The next wave waits this long for the last to be taken. A context that is held or closed may never take it. */
const PATIENCE_MILLISECONDS = 1000;

/** Firefox reads messages only between its bursts of blocks, so one slice at a time would take it seconds. */
const MOST_UNANSWERED = 4;

const ports = new Map<string, MessagePort>();
let queue: Promise<unknown> = Promise.resolve();

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function close(waveId: string): void {
  ports.get(waveId)?.close();
  ports.delete(waveId);
}

/** Resolves when the audio thread has answered every slice. */
function send(port: MessagePort, slices: ReturnType<typeof slicesOf>): Promise<void> {
  let unanswered = 0;
  return new Promise((resolve, reject) => {
    const sendMore = () => {
      for (; unanswered < MOST_UNANSWERED; unanswered++) {
        const next = slices.next();
        if (next.done) break;
        port.postMessage(...next.value);
      }
      if (unanswered === 0) resolve();
    };
    port.onmessage = ({ data }: MessageEvent<Reply | Spent>) => {
      if (typeof data === 'object' && 'failure' in data) return reject(data.failure);
      unanswered--;
      sendMore();
    };
    sendMore();
  });
}

/** Each offline render has a context of its own, and often the last one's wave. This goes when the Worker ends. */
let last: { key: string; table: Wavetable } | undefined;

function tableFor({ wave, peakPoints }: TableRequest): Wavetable {
  const key = `${keyOf(wave)} ${peakPoints}`;
  if (last?.key !== key) last = { key, table: buildWavetable(wave, peakPoints) };
  return last.table;
}

async function deliver(waveId: string, request: TableRequest, port: MessagePort): Promise<void> {
  let failure: string | undefined;
  try {
    await send(port, slicesOf(waveId, tableFor(request)));
  } catch (error) {
    failure = String(error);
  }
  close(waveId);
  postMessage([waveId, failure] satisfies WorkerAnswer);
}

addEventListener('message', ({ data: [waveId, request], ports: [port] }: MessageEvent<WorkerOrder>) => {
  if (!request) return close(waveId);
  ports.set(waveId, port);
  // The pause lets in any word that the wave is no longer wanted.
  queue = queue
    .then(() => pause(0))
    .then(() => ports.has(waveId) && Promise.race([deliver(waveId, request, port), pause(PATIENCE_MILLISECONDS)]));
});
