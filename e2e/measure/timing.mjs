// Times the engines alone. Each job has a worker of its own, so that what the compiler learns from one engine cannot
// slow another. The workers take turns, so that a noisy machine slows all alike.
import { once } from 'node:events';
import { cpus, platform } from 'node:os';
import { Worker } from 'node:worker_threads';

const ROUNDS = 12;

export const hardware = () => `${cpus()[0].model.trim()}, ${cpus().length} cores, ${platform()}`;
export const nodeMachine = () => `Timed in Node ${process.versions.node} on ${hardware()}.`;

/** For each `{ patch, pitches, vibrato }`, the nanoseconds for each voice and frame in its best round. */
export async function timeAll(jobs) {
  const workers = jobs.map((workerData) => new Worker(new URL('timing-worker.mjs', import.meta.url), { workerData }));
  const best = jobs.map(() => Infinity);
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, worker] of workers.entries()) {
        worker.postMessage('run');
        const [nanoseconds] = await once(worker, 'message');
        best[i] = Math.min(best[i], nanoseconds);
      }
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return best;
}
