// The nodes that a page gets when it asks for an OscillatorNode, or for an instance of its own subclass of that.
import { AnalogOscillatorNode } from '../analog-oscillator-node.ts';
import type { AnalogOscillatorOptions } from '../sound.ts';

export const standIns = new WeakSet<object>();
const bridges = new WeakSet<object>();

export function createStandIn(context: BaseAudioContext, options?: AnalogOscillatorOptions): AnalogOscillatorNode {
  const node = new AnalogOscillatorNode(context, options);
  standIns.add(node);
  return node;
}

/**
 * Makes a stand-in an instance of a subclass. The members that the subclass inherits from the `native` prototype would
 * throw on a worklet node, so a bridge goes between the two. It gives our members to stand-ins, also through `super`,
 * and the browser's to the subclass's instances in other contexts.
 */
export function joinSubclass(node: AnalogOscillatorNode, subclass: object, native: object): AnalogOscillatorNode {
  let eldest = subclass;
  for (let link = subclass; link && link !== native; link = Object.getPrototypeOf(link)) eldest = link;
  if (!bridges.has(eldest)) {
    const ours = AnalogOscillatorNode.prototype;
    const holderOf = (key: PropertyKey, receiver: object) => (standIns.has(receiver) && key in ours ? ours : native);
    const bridge = new Proxy(Object.create(native), {
      get: (_, key, receiver) => Reflect.get(holderOf(key, receiver), key, receiver),
      set: (_, key, value, receiver) => Reflect.set(holderOf(key, receiver), key, value, receiver),
    });
    bridges.add(bridge);
    Object.setPrototypeOf(eldest, bridge);
  }
  return Object.setPrototypeOf(node, subclass);
}
