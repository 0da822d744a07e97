// What every processor is built on.
import type { Flush, Reply } from '../protocol/messages.ts';

/**
 * Outside a worklet this is a stand-in, so that importing the file is harmless. It is read by its bare name, because
 * Tone's context may wrap this script in a function that shadows it with a subclass, which `process` then depends on.
 */
export const Processor =
  typeof AudioWorkletProcessor === 'undefined' ? (class {} as typeof AudioWorkletProcessor) : AudioWorkletProcessor;

/** A finished processor could otherwise be collected, and its port with it. */
const services: AudioWorkletProcessor[] = [];

/** A processor that makes no sound, and only listens to its port. */
export class Service extends Processor {
  constructor() {
    super();
    services.push(this);
  }

  process(): boolean {
    return false;
  }
}

export const reply = (port: MessagePort, message: Reply): void => port.postMessage(message);

/** The end of `process` for a processor that has finished. node-web-audio-api would repeat its last block. */
export function finish(channels: Float32Array[]): false {
  for (let c = 0; c < channels.length; c++) channels[c].fill(0);
  return false;
}

/** Passes on a processor's messages, answers flushes, and tells the page of a failure, which fires no event. */
export function listen<Message extends { kind: string }>(port: MessagePort, handle: (message: Message) => void): void {
  port.onmessage = ({ data }: MessageEvent<Message | Flush>) => {
    try {
      if (data.kind === 'flush') reply(port, 'flushed');
      else handle(data as Message);
    } catch (error) {
      reply(port, { failure: String(error) });
    }
  };
  port.onmessageerror = () => reply(port, { failure: 'a message could not be read.' });
}
