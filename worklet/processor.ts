// What every processor is built on.
import type { Flush, Reply } from './messages.ts';

/**
 * Outside a worklet this is a stand-in, so that importing the file is harmless. It is read by its bare name, because
 * Tone's context may wrap this script in a function that shadows it with a subclass, which `process` then depends on.
 */
export const Processor =
  typeof AudioWorkletProcessor === 'undefined' ? (class {} as typeof AudioWorkletProcessor) : AudioWorkletProcessor;

export const reply = (port: MessagePort, message: Reply): void => port.postMessage(message);

/** Passes on a processor's messages, and answers flushes. */
export function listen<Message extends { kind: string }>(port: MessagePort, handle: (message: Message) => void): void {
  port.onmessage = ({ data }: MessageEvent<Message | Flush>) => {
    if (data.kind === 'flush') reply(port, 'flushed');
    else handle(data as Message);
  };
}
