// Chromium charges a processor for each of its params in every block, used or not: a quarter of a bare node's cost
// apiece. So the oscillator carries only `OscillatorNode`'s own. Each of the others gets a small processor of
// its own when the page first asks for it. That one is connected to the oscillator's gate, to which it adds nothing,
// so that the browser runs it first. It then leaves its values where the oscillator reads them.

import { descriptorOf, type SideParamName, type SideParamSetup } from '../protocol/messages.ts';
import type { Controls } from '../settings/params.ts';
import { PARAMS } from '../settings/params.ts';
import { Processor } from './processor.ts';

export interface Owner {
  readonly controls: Controls;
  sideParamCount: number;
}

/** The oscillators that have not ended, by id. */
export const owners = new Map<string, Owner>();

export const sideParamProcessor = (name: SideParamName) =>
  class extends Processor {
    static get parameterDescriptors() {
      return [{ ...descriptorOf(PARAMS, name, sampleRate), name: 'value' }];
    }

    private readonly ownerId: string;
    private isCleared = false;

    constructor({ processorOptions }: { processorOptions: SideParamSetup }) {
      super();
      this.ownerId = processorOptions.ownerId;
      const owner = owners.get(this.ownerId);
      if (owner) owner.sideParamCount++;
    }

    process(_inputs: unknown, outputs: Float32Array[][], params: { value: Float32Array }): boolean {
      // node-web-audio-api hands out used buffers, whose contents would move the gate.
      if (!this.isCleared) outputs[0][0].fill(0);
      this.isCleared = true;
      const owner = owners.get(this.ownerId);
      if (owner) owner.controls[name] = params.value;
      return owner !== undefined;
    }
  };
