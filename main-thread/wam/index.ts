// blitloop/wam: the synth as a Web Audio Module.
import { buildId, source } from 'virtual:plugin-worklet';
import type { WamDescriptor, WamMidiEvent, WamNode, WebAudioModule } from '@webaudiomodules/api';
import { warnOfFallback } from '../../worklet/common/fallback.ts';
import { processorName } from '../../worklet/protocol/messages.ts';
import { restorePatch } from '../../worklet/settings/patch/format.ts';
import { NEW_PATCH } from '../../worklet/settings/patch/presets.ts';
import { addInline } from '../context/add-inline.ts';
import { chooseBuild } from '../context/host.ts';
import { canRunSimd } from '../context/simd.ts';
import { createPanel } from '../panel/index.ts';
import descriptor from './descriptor.json' with { type: 'json' };
import { PluginNode } from './plugin-node.ts';

const MIDI_TYPES: string[] = ['wam-midi', 'wam-mpe'];
const loads = new WeakMap<object, Promise<void>>();

function load(context: BaseAudioContext): Promise<void> {
  if (!canRunSimd()) warnOfFallback();
  const loading =
    loads.get(context) ??
    addInline(context, source).catch((cause) => {
      loads.delete(context);
      throw new Error("The browser refused blitloop's worklet. A Content Security Policy needs blob: in script-src.", {
        cause,
      });
    });
  loads.set(context, loading);
  chooseBuild(context, buildId);
  return loading;
}

export default class BlitloopModule implements WebAudioModule {
  static readonly isWebAudioModuleConstructor = true;
  readonly isWebAudioModule = true;
  readonly descriptor: WamDescriptor = structuredClone(descriptor);
  readonly name: string = descriptor.name;
  readonly vendor: string = descriptor.vendor;
  readonly moduleId: string = descriptor.identifier;
  readonly instanceId: string = `${descriptor.identifier}.${crypto.randomUUID()}`;
  readonly groupId: string;
  audioContext: BaseAudioContext;
  initialized = false;
  /** @internal WAM Studio reads it by this name. */
  _audioNode: WamNode | undefined;
  /** What ends each panel's watch. */
  readonly #panels = new Map<Element, () => void>();

  constructor(groupId: string, audioContext: BaseAudioContext) {
    this.groupId = groupId;
    this.audioContext = audioContext;
  }

  static createInstance(groupId: string, audioContext: BaseAudioContext, state?: unknown): Promise<BlitloopModule> {
    return new BlitloopModule(groupId, audioContext).initialize(state);
  }

  /** Unset until it has been initialized. */
  get audioNode(): WamNode {
    return this._audioNode as WamNode;
  }

  set audioNode(node: WamNode) {
    this._audioNode = node;
  }

  async initialize(state?: unknown): Promise<this> {
    if (!this._audioNode) this._audioNode = await this.createAudioNode(state);
    else if (state) await this._audioNode.setState(state);
    this.initialized = true;
    return this;
  }

  async createAudioNode(state?: unknown): Promise<WamNode> {
    const patch = state === undefined || state === null ? NEW_PATCH : restorePatch(state);
    await load(this.audioContext);
    const node = new PluginNode(this, processorName('plugin', buildId), patch);
    await node.ready();
    return node as PluginNode & WamNode;
  }

  async createGui(): Promise<Element> {
    const node: unknown = this._audioNode;
    if (!(node instanceof PluginNode)) throw new Error('Initialize the plugin before asking for its panel.');
    const panel = createPanel((patch) => node.edit(patch), node.context);
    const show = () => panel.show(node.patch);
    const hear = (event: Event) => {
      const { data, time } = (event as CustomEvent<WamMidiEvent>).detail;
      panel.hear(data.bytes, time);
    };
    const keepTime = () => node.transport && panel.keepTime(node.transport);
    node.addEventListener('wam-transport', keepTime);
    for (const type of MIDI_TYPES) node.addEventListener(type, hear);
    node.watchers.add(show);
    show();
    panel.restart(node.madeAt);
    keepTime();
    this.#panels.set(panel, () => {
      node.watchers.delete(show);
      node.removeEventListener('wam-transport', keepTime);
      for (const type of MIDI_TYPES) node.removeEventListener(type, hear);
    });
    return panel;
  }

  destroyGui(gui: Element): void {
    this.#panels.get(gui)?.();
    this.#panels.delete(gui);
  }
}
