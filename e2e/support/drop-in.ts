// Only compiled: the node where TypeScript expects the browser's own, and what release 0.1 allowed.
import { AnalogOscillatorNode, type AnalogOscillatorOptions, AnalogSynthNode } from 'blitloop';

declare const context: AudioContext;
const node = new AnalogOscillatorNode(context, { type: 'sawtooth' });

export const source: AudioScheduledSourceNode = node;
export const direct: OscillatorNode = new AnalogOscillatorNode(context, { type: 'square', duty: 0.2 });
export const make = (): OscillatorNode => new AnalogOscillatorNode(context);
const narrow = new AnalogOscillatorNode<OscillatorType>(context);
export const later: OscillatorNode[] = [narrow];
export const wide: AnalogOscillatorNode = narrow;
export const Native: typeof OscillatorNode = AnalogOscillatorNode<OscillatorType>;
export const worklets: AudioWorkletNode[] = [node, new AnalogSynthNode(context)];

node.type = 'impulse';
export const isTrain = (some: AnalogOscillatorNode) => some.type === 'impulse';
export const type: AnalogOscillatorNode['type'] = 'bipolar-impulse';
export const options: AnalogOscillatorOptions = { type: node.type };
node.onended = function () {
  this.duty.value = 0.5;
};
node.onended?.call(node, new Event('ended'));
node.disconnect(node.frequency, 0);
node.disconnect(context.destination, 0, 0);
export class Lead extends AnalogOscillatorNode {
  override disconnect(): void {
    super.disconnect();
  }
}

// @ts-expect-error A param cannot be replaced.
node.frequency = node.detune;
// @ts-expect-error There is no such type.
narrow.type = 'saw';
