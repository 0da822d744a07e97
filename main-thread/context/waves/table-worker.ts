// The Worker that builds large wavetables. They go straight to the audio thread, since Firefox copies whatever is
// posted there, which takes nearly as long as the building.

import type { Reply, Spent } from '../../../worklet/protocol/messages.ts';
import { buildWavetable } from '../../../worklet/tables/wavetable.ts';
import type { PlainWave } from './check-wave.ts';
import { slicesOf } from './slices.ts';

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

const ports = new Map<string, MessagePort>();
let queue: Promise<unknown> = Promise.resolve();

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function close(waveId: string): void {
  ports.get(waveId)?.close();
  ports.delete(waveId);
}

async function deliver(waveId: string, { wave, peakPoints }: TableRequest, port: MessagePort) {
  let failure: string | undefined;
  try {
    for (const [message, transfer] of slicesOf(waveId, buildWavetable(wave, peakPoints))) {
      port.postMessage(message, transfer);
      const { data } = await new Promise<MessageEvent<Reply | Spent>>((resolve) => {
        port.onmessage = resolve;
      });
      if (typeof data === 'object' && 'failure' in data) throw data.failure;
    }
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
