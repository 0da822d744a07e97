// The custom waves of one context. Their tables can take megabytes, so they cross to the audio thread only once.

import type { Oscillator } from '../bridge/oscillator.ts';
import type { SoundSetup, StoreMessage } from '../protocol/messages.ts';
import type { WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { listen, reply, Service } from './processor.ts';
import { forgetTable } from './shared-core.ts';

const wavetables = new Map<string, Wavetable>();

export const wavetableOf = (waveId: string): Wavetable | undefined => wavetables.get(waveId);

function receive(waveId: string, source: MessagePort): void {
  source.onmessage = ({ data }: MessageEvent<Wavetable>) => {
    wavetables.set(waveId, data);
    reply(source, 'flushed');
    source.close();
  };
}

function forget(waveId: string): void {
  const wavetable = wavetables.get(waveId);
  if (wavetable) forgetTable(wavetable);
  wavetables.delete(waveId);
}

export class WaveStoreProcessor extends Service {
  constructor() {
    super();
    listen<StoreMessage>(this.port, ({ waveId, wavetable, source }) => {
      if (wavetable) wavetables.set(waveId, wavetable);
      else if (source) receive(waveId, source);
      else forget(waveId);
    });
  }
}

/** Keeps an engine on the wave last chosen. A custom wave's table comes by another port, and may be later. */
export class WaveFollower {
  type: WaveType;
  private readonly source: Oscillator;
  private awaitedId: string | undefined;

  constructor(source: Oscillator, { settings, waveId }: SoundSetup) {
    this.source = source;
    this.type = settings.type;
    this.awaitedId = waveId;
  }

  choose(type: WaveType, waveId: string | undefined, isSounding: boolean): void {
    this.awaitedId = waveId;
    // A sounding wave plays on until its successor's table arrives.
    if (waveId !== undefined && isSounding) return;
    this.type = type;
    this.source.setWave(type);
  }

  fetch(): void {
    const wavetable = this.awaitedId === undefined ? undefined : wavetables.get(this.awaitedId);
    if (!wavetable) return;
    this.awaitedId = undefined;
    this.type = 'custom';
    this.source.setWave('custom', wavetable);
  }
}
