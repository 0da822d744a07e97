// What stands behind an oscillator's worklet node, whoever makes that node: its sender, its port and its side params.

import { GATE, openGate } from '../../worklet/protocol/gate.ts';
import {
  descriptorOf,
  MAIN_PARAMS,
  type OscillatorMessage,
  type OscillatorSetup,
  type SideParamName,
  type SideParamSetup,
} from '../../worklet/protocol/messages.ts';
import { checkBoolean, describe } from '../../worklet/settings/check.ts';
import { PARAMS } from '../../worklet/settings/params.ts';
import { type Host, nameOf, paramOf } from '../context/host.ts';
import { Link, watchForFailure } from '../context/link.ts';
import { deadEndOf } from '../context/silent-sink.ts';
import { standInParam } from '../context/worklet-node.ts';
import { NoteStarts } from './note-starts.ts';
import type { AnalogOscillatorOptions, Sound } from './sound.ts';
import { SoundSender } from './sound-sender.ts';
import { warnIfManyWait } from './waiting.ts';

const MAX_CHANNELS = 32;

export class OscillatorCore {
  readonly sender: SoundSender;
  /** Make the node with these, and then `attach` it. */
  readonly nodeOptions: AudioWorkletNodeOptions;
  readonly #host: Host;
  readonly #starts: NoteStarts;
  readonly #setup: OscillatorSetup;
  readonly #sideParams = new Map<SideParamName, AudioParam>();
  readonly #sideNodes: AudioWorkletNode[] = [];
  #link: Link<OscillatorMessage> | undefined;
  #hasStarted = false;
  /** Unset before `attach` and after the end. */
  #gate: AudioParam | undefined;

  constructor(host: Host, sound: Sound, options?: AnalogOscillatorOptions) {
    const { channelCount, channelCountMode, channelInterpretation, syncInput = false } = options ?? {};
    checkBoolean('syncInput', syncInput);
    // Chromium's page crashes when a worklet node is given a channel count that it does not support.
    if (channelCount !== undefined && !(channelCount >= 1 && channelCount < MAX_CHANNELS + 1)) {
      const message = `channelCount must be from 1 to ${MAX_CHANNELS}, but is ${describe(channelCount)}.`;
      throw new DOMException(message, 'NotSupportedError');
    }
    this.#host = host;
    this.#starts = new NoteStarts(host.context);
    this.sender = new SoundSender(host, sound, this.#starts);
    this.#setup = { ...this.sender.setup, id: crypto.randomUUID(), values: sound.values };
    this.nodeOptions = {
      channelCount: channelCount ?? (syncInput ? 1 : 2),
      channelCountMode: channelCountMode ?? (syncInput ? 'explicit' : 'max'),
      channelInterpretation: channelInterpretation ?? 'speakers',
      numberOfInputs: syncInput ? 1 : 0,
      outputChannelCount: [sound.isStereo ? 2 : 1],
      parameterData: Object.fromEntries(
        Object.entries(sound.values).filter(([name]) => MAIN_PARAMS.some((main) => main === name)),
      ),
      processorOptions: this.#setup,
    };
  }

  attach(node: AudioWorkletNode, onEnded?: () => void): Link<OscillatorMessage> {
    const link = new Link<OscillatorMessage>(node, this.#host.context);
    this.sender.send = (message) => link.send({ ...message, afterStart: this.#hasStarted });
    this.#link = link;
    this.#gate = paramOf(node, GATE);
    link.onEnded = () => {
      this.#gate = undefined;
      this.sender.end();
      for (const sideNode of this.#sideNodes) sideNode.disconnect();
      onEnded?.();
    };
    return link;
  }

  sideParam(name: SideParamName): AudioParam {
    const param = this.#sideParams.get(name) ?? this.#createSideParam(name);
    this.#sideParams.set(name, param);
    return param;
  }

  #createSideParam(name: SideParamName): AudioParam {
    const { context } = this.#host;
    const value = this.#setup.values[name];
    if (context.state === 'closed') return standInParam(context, descriptorOf(PARAMS, name, context.sampleRate), value);
    const node = this.#host.createNode(nameOf(name, this.#host.context), {
      numberOfInputs: 0,
      outputChannelCount: [1],
      parameterData: value === undefined ? {} : { value },
      processorOptions: { ownerId: this.#setup.id } satisfies SideParamSetup,
    });
    watchForFailure(node);
    if (this.#gate) {
      node.connect(this.#gate);
      // WebKit runs a worklet that feeds only a param in every block, even while its oscillator is skipped.
      node.connect(deadEndOf(context));
    }
    this.#sideNodes.push(node);
    return paramOf(node, 'value');
  }

  /** Readies the node for a note, and gives the gate's value. The first frame lies `offsetFrames` after the true start. */
  openGate(frame: number, offsetFrames: number): number {
    const { context } = this.#host;
    if (!this.#hasStarted) warnIfManyWait(context, frame / context.sampleRate);
    this.#link?.keepRunning();
    this.sender.needBy(this.#starts.add(frame / context.sampleRate));
    this.#hasStarted = true;
    return openGate(this.sender.sound.settings.type, this.#sideNodes.length, offsetFrames);
  }
}
