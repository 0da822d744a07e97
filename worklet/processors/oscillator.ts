// One oscillator: follows the gate, and hands the spans in which it is open to an engine.

import { Oscillator } from '../bridge/oscillator.ts';
import { type GATE, GATE_CLOSED, GATE_ENDED, sideParamsOfGate, typeOfGate } from '../protocol/gate.ts';
import {
  type MAIN_PARAMS,
  type OscillatorMessage,
  type OscillatorSetup,
  oscillatorDescriptors,
} from '../protocol/messages.ts';
import type { Controls } from '../settings/params.ts';
import { createControls } from '../settings/params.ts';
import type { WaveType } from '../settings/waves.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { sharedCore } from './shared-core.ts';
import { type Owner, owners } from './side-params.ts';
import { WaveFollower } from './wave-store.ts';

const NO_INPUT = new Float32Array(0);

type Params = Record<(typeof MAIN_PARAMS)[number] | typeof GATE, Float32Array>;

function isConstant(values: Float32Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] !== values[0]) return false;
  return true;
}

export class OscillatorProcessor extends Processor implements Owner {
  static get parameterDescriptors() {
    return oscillatorDescriptors(sampleRate);
  }

  readonly controls: Controls;
  sideParamCount = 0;
  private readonly id: string;
  private readonly engine: Oscillator;
  private gate = GATE_CLOSED;
  private readonly wave: WaveFollower;
  /** The type that the last start named. It holds until a message sent after a start outranks it. */
  private gateType: WaveType | undefined;
  private outranksGate = false;

  constructor({ processorOptions }: { processorOptions: OscillatorSetup }) {
    super();
    this.id = processorOptions.id;
    owners.set(this.id, this);
    this.controls = createControls(processorOptions.values);
    this.engine = new Oscillator(sharedCore(), sampleRate, processorOptions.settings);
    this.wave = new WaveFollower(this.engine, processorOptions);
    listen<OscillatorMessage>(this.port, (message) => {
      if (this.gate === GATE_ENDED) return;
      if (message.kind === 'unison') this.engine.setUnison(message.unison);
      else if (message.afterStart || (this.gateType ?? message.type) === message.type) {
        this.outranksGate ||= message.afterStart;
        this.wave.choose(message.type, message.waveId, this.gate !== GATE_CLOSED);
      }
    });
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][], params: Params): boolean {
    if (this.gate === GATE_ENDED) return finish(outputs[0]);
    const { controls } = this;
    const channels = outputs[0];
    const frames = channels[0].length;
    controls.frequency = params.frequency;
    controls.detune = params.detune;
    controls.syncInput = inputs.length > 0 && inputs[0].length > 0 ? inputs[0][0] : NO_INPUT;
    const gates = params.gate;
    const gateHolds = isConstant(gates);
    for (let from = 0, to = 0; from < frames; from = to) {
      to = gateHolds ? frames : from + 1;
      while (to < frames && gates[to] === gates[from]) to++;
      if (gates[from] !== this.gate && this.gate !== GATE_ENDED) this.moveGate(gates, from);
      if (this.gate !== GATE_ENDED) this.wave.fetch();
      if (Math.abs(this.gate) >= 1) this.engine.render(controls, channels, from, to);
      else for (let c = 0; c < channels.length; c++) channels[c].fill(0, from, to);
    }
    // The page lets go of the node when it hears of the end, so this may be the last block that the browser runs.
    return this.gate !== GATE_ENDED;
  }

  private moveGate(gates: Float32Array, frame: number): void {
    const size = Math.abs(gates[frame]);
    const whole = Math.floor(size);
    if (whole > 0 && sideParamsOfGate(whole) > this.sideParamCount) return;
    this.gate = gates[frame];
    if (this.gate === GATE_ENDED) {
      // The page then unplugs the side params, which find their owner gone and finish too.
      owners.delete(this.id);
      this.engine.end();
      reply(this.port, 'ended');
    }
    if (!(whole > 0)) return;
    this.gateType = typeOfGate(whole);
    if (!this.outranksGate && this.gateType !== this.wave.type) this.wave.choose(this.gateType, undefined, false);
    this.engine.start(size - whole);
    reply(this.port, 'started');
  }
}
