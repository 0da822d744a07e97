// The nodes that make one kind of Tone oscillator: ours, any modulator, and the gains between them.
import { type BaseContext, connect, type InputNode } from 'tone';
import { GATE } from '../../worklet/protocol/gate.ts';
import { SIDE_PARAMS } from '../../worklet/protocol/messages.ts';
import { type Host, nameOf, paramOf } from '../context/host.ts';
import { OscillatorCore } from '../oscillator/oscillator-core.ts';
import { resolveSound, type Sound } from '../oscillator/sound.ts';
import type { Gate } from './gate.ts';
import type { Signals } from './signals.ts';
import { levelOf, modulatorOf, PWM_DEPTH, phaseOf, sourceOf, type VoiceOptions } from './voice-options.ts';

export const OSCILLATOR_SIGNALS = [
  'frequency',
  'detune',
  'duty',
  'leak',
  'position',
  'hardSyncFrequency',
  'width',
  'harmonicity',
  'modulationIndex',
  'modulationFrequency',
] as const;
export type OscillatorSignal = (typeof OSCILLATOR_SIGNALS)[number];

interface Wiring {
  context: BaseContext;
  signals: Signals<OscillatorSignal>;
  gate: Gate;
  output: InputNode;
}

interface Oscillator {
  core: OscillatorCore;
  node: AudioWorkletNode;
}

/** Two voices with the same plan can be played by one circuit. */
export const planOf = (voice: VoiceOptions, { settings }: Sound): string => `${sourceOf(voice)} ${settings.amplitude}`;

export class Circuit {
  readonly plan: string;
  readonly #host: Host;
  readonly #wiring: Wiring;
  readonly #carrier: Oscillator;
  readonly #nodes: AudioNode[] = [];
  readonly #constants: ConstantSourceNode[] = [];
  /** The params that are not the carrier's own. */
  readonly #params: Partial<Record<OscillatorSignal, AudioParam>> = {};
  #modulator: Oscillator | undefined;
  #level: GainNode | undefined;
  #voice: VoiceOptions;

  constructor(host: Host, wiring: Wiring, voice: VoiceOptions, sound: Sound) {
    const { signals, gate, output } = wiring;
    const source = sourceOf(voice);
    this.plan = planOf(voice, sound);
    this.#host = host;
    this.#wiring = wiring;
    this.#voice = voice;
    this.#carrier = this.#oscillator({ ...sound, values: { ...sound.values, ...signals.firstValues } });
    const { core, node } = this.#carrier;
    if (source === 'fat' || source === 'am') this.#level = this.#gain(node, source === 'am' ? 0.5 : 1);
    if (source === 'pulse') this.#gain(this.#constant('width'), 0.5).connect(core.sideParam('duty'));
    if (source === 'pwm') {
      this.#modulator = this.#oscillator(
        resolveSound({ frequency: signals.firstValues.modulationFrequency }, host.context.sampleRate),
      );
      this.#params.modulationFrequency = paramOf(this.#modulator.node, 'frequency');
      this.#gain(this.#modulator.node, PWM_DEPTH).connect(core.sideParam('duty'));
    }
    if (source === 'fm' || source === 'am') this.#addModulator(voice);
    this.change(voice, sound);
    signals.connect((name) => this.#params[name] ?? this.#ownParam(name));
    connect(this.#level ?? node, output);
    for (const each of [this.#carrier, this.#modulator]) if (each) gate.attach(paramOf(each.node, GATE), each.core);
  }

  #ownParam(name: OscillatorSignal): AudioParam | undefined {
    const { core, node } = this.#carrier;
    if (name === 'frequency' || name === 'detune') return paramOf(node, name);
    const side = SIDE_PARAMS.find((each) => each === name);
    return side && core.sideParam(side);
  }

  #addModulator(voice: VoiceOptions): void {
    const { node } = this.#carrier;
    const modulator = this.#oscillator(resolveSound(modulatorOf(voice), this.#host.context.sampleRate));
    const [frequency, detune] = [this.#constant('frequency'), this.#constant('detune')];
    const feed = (source: AudioNode, target: AudioWorkletNode, name: string) => {
      paramOf(target, name).value = 0;
      source.connect(paramOf(target, name));
    };
    this.#modulator = modulator;
    feed(frequency, node, 'frequency');
    feed(this.#gain(frequency, 'harmonicity'), modulator.node, 'frequency');
    for (const target of [node, modulator.node]) feed(detune, target, 'detune');
    if (this.#level) this.#gain(modulator.node, 0.5).connect(this.#level.gain);
    else {
      const swing = this.#gain(modulator.node, 0);
      this.#gain(frequency, 'modulationIndex').connect(swing.gain);
      swing.connect(paramOf(node, 'frequency'));
    }
  }

  #oscillator(sound: Sound): Oscillator {
    const host = this.#host;
    const core = new OscillatorCore(host, sound);
    const node = host.createNode(nameOf('oscillator', host.context), core.nodeOptions);
    core.attach(node, () => node.disconnect());
    this.#nodes.push(node);
    return { core, node };
  }

  #gain(input: AudioNode, gain: number | OscillatorSignal): GainNode {
    const node = this.#wiring.context.createGain();
    node.gain.value = typeof gain === 'number' ? gain : this.#wiring.signals.firstValues[gain];
    if (typeof gain !== 'number') this.#params[gain] = node.gain;
    input.connect(node);
    this.#nodes.push(node);
    return node;
  }

  #constant(name: OscillatorSignal): ConstantSourceNode {
    const node = this.#wiring.context.createConstantSource();
    node.offset.value = this.#wiring.signals.firstValues[name];
    node.start(0);
    this.#params[name] = node.offset;
    this.#constants.push(node);
    this.#nodes.push(node);
    return node;
  }

  /** Takes up a voice of the same plan. */
  change(voice: VoiceOptions, sound: Sound): void {
    const { sampleRate } = this.#host.context;
    const modulator = modulatorOf(voice);
    const { core } = this.#carrier;
    core.sender.change(sound);
    if (phaseOf(voice) !== phaseOf(this.#voice)) core.sideParam('phase').value = phaseOf(voice);
    if (modulator && this.#modulator) {
      if (voice.modulationType !== this.#voice.modulationType)
        this.#modulator.core.sender.change(resolveSound(modulator, sampleRate));
      if (voice.phase !== this.#voice.phase) this.#modulator.core.sideParam('phase').value = phaseOf(voice);
    }
    if (this.#level && !modulator) this.#level.gain.value = levelOf(voice);
    this.#voice = voice;
  }

  dispose(): void {
    this.#wiring.gate.detach();
    this.#wiring.signals.disconnect();
    for (const constant of this.#constants) constant.stop();
    // Disconnected, an oscillator is run by the context itself, and so reaches its end.
    for (const node of this.#nodes) node.disconnect();
  }
}
