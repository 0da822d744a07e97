// The base of the public nodes. It is AudioWorkletNode, looked up when a node is made, as Node.js may get its Web Audio
// globals after this import. A closed context makes no worklet nodes, so there a native node stands in.
import type { ParamDescriptor } from '../../worklet/protocol/messages.ts';

/** A param for a closed context, which plays nothing that it could change. */
export function standInParam(context: BaseAudioContext, descriptor: ParamDescriptor, value?: number): AudioParam {
  const { gain } = context.createGain();
  gain.value = value ?? descriptor.defaultValue;
  for (const key of ['defaultValue', 'minValue', 'maxValue'] as const)
    Object.defineProperty(gain, key, { value: descriptor[key] });
  return gain;
}

function inherit(): void {
  if (typeof AudioWorkletNode === 'undefined' || Object.getPrototypeOf(Base) === AudioWorkletNode) return;
  Object.setPrototypeOf(Base, AudioWorkletNode);
  Object.setPrototypeOf(Base.prototype, AudioWorkletNode.prototype);
}

function Base(context: BaseAudioContext, name: string, options: AudioWorkletNodeOptions, params: ParamDescriptor[]) {
  inherit();
  if (context.state !== 'closed') return Reflect.construct(AudioWorkletNode, [context, name, options], new.target);
  const { numberOfInputs, parameterData, channelCount = 2, channelCountMode = 'max' } = options;
  const node = Reflect.construct(numberOfInputs ? GainNode : ConstantSourceNode, [context], new.target);
  Object.assign(node, {
    channelCount,
    channelCountMode,
    channelInterpretation: options.channelInterpretation ?? 'speakers',
  });
  const { port1: port } = new MessageChannel();
  port.close();
  const parameters = new Map(
    params.map((param) => [param.name, standInParam(context, param, parameterData?.[param.name])]),
  );
  return Object.defineProperties(node, { port: { value: port }, parameters: { value: parameters } });
}
inherit();

export const WorkletNode = Base as unknown as new (...args: Parameters<typeof Base>) => AudioWorkletNode;
