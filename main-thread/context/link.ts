// The main thread's hold on a processor: its port, its end, and the connection that keeps it running.
import type { Flush, Reply } from '../../worklet/protocol/messages.ts';
import { keepCore } from './compiled-cores.ts';
import { isNative } from './host.ts';
import { offlineHooks } from './offline.ts';
import { deadEndOf, sinkOf } from './silent-sink.ts';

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
  /** Called when an oscillator's processor has begun a note. */
  onStarted?: () => void;
  /** Called once, when the processor has finished. */
  onEnded?: () => void;
  /** Gets whatever else the processor sends. */
  onReport?: (report: Report) => void;
  readonly #node: AudioWorkletNode;
  readonly #port: MessagePort;
  /** The `connect` and `disconnect` for the sink. A subclass's own might ignore their arguments. */
  readonly #wiring: { connect(to: AudioNode): unknown; disconnect(from: AudioNode): void };
  readonly #context: BaseAudioContext;
  readonly #flushes: (() => void)[] = [];
  #open = true;
  #sink: GainNode | undefined;

  constructor(node: AudioWorkletNode, context: BaseAudioContext) {
    this.#node = node;
    this.#port = node.port;
    this.#wiring = isNative(context) ? AudioNode.prototype : node;
    this.#context = context;
    this.#port.onmessage = ({ data }: MessageEvent<Reply | Report>) => {
      if (data === 'ended') this.end();
      else if (data === 'started') this.onStarted?.();
      else if (data === 'flushed') this.#flushes.shift()?.();
      else if ('failure' in data) reportFailure(data.failure);
      else if ('compiled' in data) keepCore(context, data.compiled);
      else this.onReport?.(data);
    };
    watchForFailure(node, () => this.end());
  }

  send(message: Message, transfer: Transferable[] = []): void {
    if (!this.#open || this.#context.state === 'closed') return;
    this.#port.postMessage(message, transfer);
    offlineHooks(this.#context)?.before.add(this.flush);
  }

  /** Makes the browser run the processor from now on, wherever else the node's output goes. */
  keepRunning(): void {
    if (this.#open && this.#context.state !== 'closed') this.#feed(sinkOf(this.#context));
  }

  /** Lets the browser skip the processor whenever the node's output does not reach the destination. */
  runOnlyWhenPulled(): void {
    if (this.#open && this.#context.state !== 'closed') this.#feed(deadEndOf(this.#context));
  }

  #feed(sink: GainNode | undefined): void {
    const before = this.#sink;
    if (sink === before) return;
    // Undoing a connection that has already gone would throw.
    this.reconnect();
    this.#sink = sink;
    this.reconnect();
    if (before) this.#wiring.disconnect.call(this.#node, before);
  }

  /** Call it after the node's `disconnect`, which takes away the sink too. */
  reconnect(): void {
    if (this.#sink) this.#wiring.connect.call(this.#node, this.#sink);
  }

  /** Closes the port, which would otherwise keep both the node and the processor from being collected. */
  end(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#port.onmessage = null;
    this.#port.close();
    this.#feed(undefined);
    for (const resolve of this.#flushes.splice(0)) resolve();
    this.onEnded?.();
  }

  /** Resolves once the processor has handled all that was sent. */
  readonly flush = () =>
    new Promise<void>((resolve) => {
      if (!this.#open || this.#context.state === 'closed') return resolve();
      this.#flushes.push(resolve);
      this.#port.postMessage({ kind: 'flush' } satisfies Flush);
    });
}
