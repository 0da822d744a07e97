// The main thread's hold on a processor: its port, its end, and the connection that keeps it running.
import type { Flush, Reply } from '../../worklet/protocol/messages.ts';
import { offlineHooks } from './offline.ts';
import { sinkOf } from './silent-sink.ts';

function reportFailure(reason?: string): void {
  console.error(`A blitloop processor failed on the audio thread: ${reason || 'the browser gave no reason.'}`);
}

/** A processor whose constructor or `process` throws is silent for good, and browsers may not say so. */
export function watchForFailure(node: AudioWorkletNode, onFailure?: () => void): void {
  let hasFailed = false;
  const fail = (event: Event) => {
    if (hasFailed) return;
    hasFailed = true;
    reportFailure((event as ErrorEvent).message);
    onFailure?.();
  };
  // Chromium calls this event 'error' when it is reached through addEventListener.
  for (const name of ['processorerror', 'error']) node.addEventListener(name, fail);
}

export class Link<Message, Report extends object = never> {
  /** Called once, when the processor has finished. */
  onEnded?: () => void;
  /** Gets whatever else the processor sends. */
  onReport?: (report: Report) => void;
  readonly #node: AudioWorkletNode;
  readonly #context: BaseAudioContext;
  readonly #flushes: (() => void)[] = [];
  #open = true;
  #sink: GainNode | undefined;

  constructor(node: AudioWorkletNode, context: BaseAudioContext) {
    this.#node = node;
    this.#context = context;
    node.port.onmessage = ({ data }: MessageEvent<Reply | Report>) => {
      if (data === 'ended') this.end();
      else if (data === 'flushed') this.#flushes.shift()?.();
      else if ('failure' in data) reportFailure(data.failure);
      else this.onReport?.(data);
    };
    watchForFailure(node, () => this.end());
  }

  send(message: Message, transfer: Transferable[] = []): void {
    if (!this.#open || this.#context.state === 'closed') return;
    this.#node.port.postMessage(message, transfer);
    offlineHooks(this.#context)?.before.add(this.flush);
  }

  /** Makes the browser run the processor until it ends, wherever else the node's output goes. */
  keepRunning(): void {
    if (!this.#open || this.#sink || this.#context.state === 'closed') return;
    this.#sink = sinkOf(this.#context);
    this.reconnect();
  }

  /** Call it after the node's `disconnect`, which takes away the sink too. */
  reconnect(): void {
    if (this.#sink) this.#node.connect(this.#sink);
  }

  /** Closes the port, which would otherwise keep both the node and the processor from being collected. */
  end(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#node.port.onmessage = null;
    this.#node.port.close();
    // Undoing a connection that has already gone would throw.
    this.reconnect();
    const sink = this.#sink;
    this.#sink = undefined;
    if (sink) this.#node.disconnect(sink);
    for (const resolve of this.#flushes.splice(0)) resolve();
    this.onEnded?.();
  }

  /** Resolves once the processor has handled all that was sent. */
  readonly flush = () =>
    new Promise<void>((resolve) => {
      if (!this.#open || this.#context.state === 'closed') return resolve();
      this.#flushes.push(resolve);
      this.#node.port.postMessage({ kind: 'flush' } satisfies Flush);
    });
}
