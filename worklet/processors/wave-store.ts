// The custom waves of one context. Their tables can take megabytes, so they cross to the audio thread only once.

import type { Engine } from '../dsp/core/engine.ts';
import type { WaveType } from '../dsp/core/waves.ts';
import type { Wavetable } from '../dsp/core/wavetable.ts';
import type { SoundSetup, StoreMessage } from '../protocol/messages.ts';
import { listen, Processor, reply } from './processor.ts';

const wavetables = new Map<string, Wavetable>();
/** A finished processor could otherwise be collected, and its port with it. */
const stores: AudioWorkletProcessor[] = [];

function receive(waveId: string, source: MessagePort): void {
  source.onmessage = ({ data }: MessageEvent<Wavetable>) => {
    wavetables.set(waveId, data);
    reply(source, 'flushed');
    source.close();
  };
}

export class WaveStoreProcessor extends Processor {
  constructor() {
    super();
    stores.push(this);
    listen<StoreMessage>(this.port, ({ waveId, wavetable, source }) => {
      if (wavetable) wavetables.set(waveId, wavetable);
      else if (source) receive(waveId, source);
      else wavetables.delete(waveId);
    });
  }

  process(): boolean {
    return false;
  }
}

/** Keeps some engines on the wave last chosen. A custom wave's table comes by another port, and may be later. */
export class WaveFollower {
  type: WaveType;
  private readonly engines: readonly Engine[];
  private wavetable: Wavetable | undefined;
  private awaitedId: string | undefined;

  constructor(engines: readonly Engine[], { settings, waveId }: SoundSetup) {
    this.engines = engines;
    this.type = settings.type;
    this.awaitedId = waveId;
  }

  choose(type: WaveType, waveId: string | undefined, isSounding: boolean): void {
    this.awaitedId = waveId;
    // A sounding wave plays on until its successor's table arrives.
    if (waveId !== undefined && isSounding) return;
    this.type = type;
    this.wavetable = undefined;
    this.apply();
  }

  fetch(): void {
    const wavetable = this.awaitedId === undefined ? undefined : wavetables.get(this.awaitedId);
    if (!wavetable) return;
    this.awaitedId = undefined;
    this.type = 'custom';
    this.wavetable = wavetable;
    this.apply();
  }

  apply(): void {
    for (let i = 0; i < this.engines.length; i++) this.engines[i].setWave(this.type, this.wavetable);
  }
}
