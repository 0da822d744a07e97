// The custom waves of one context. Their tables can take megabytes, so they cross to the audio thread only once, and
// go straight into the core.

import type { Oscillator } from '../bridge/oscillator.ts';
import { TableUpload } from '../bridge/table-upload.ts';
import type { SoundSetup, Spent, StoreMessage, UploadMessage } from '../protocol/messages.ts';
import { outlineOf, type WavetableOutline } from '../protocol/outline.ts';
import type { WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { listen, reply, Service } from './processor.ts';
import { sharedCore } from './shared-core.ts';

const uploads = new Map<string, TableUpload>();
/** The Worker's ports, by the waves that are yet to come through them. */
const sources = new Map<string, MessagePort>();

/** A wave's table, once all of it has arrived. It can be played, but its points are in the core alone. */
export function wavetableOf(waveId: string): Wavetable | undefined {
  const upload = uploads.get(waveId);
  return upload?.isComplete ? upload.table : undefined;
}

function closeSource(waveId: string): void {
  const source = sources.get(waveId);
  if (!source) return;
  source.onmessage = null;
  source.close();
  sources.delete(waveId);
}

function forget(waveId: string): void {
  closeSource(waveId);
  uploads.get(waveId)?.end();
  uploads.delete(waveId);
}

function begin(waveId: string, outline: WavetableOutline): TableUpload {
  const upload = new TableUpload(sharedCore(), outline);
  uploads.set(waveId, upload);
  return upload;
}

function receive(message: UploadMessage, port: MessagePort): void {
  const { waveId } = message;
  if (message.kind === 'outline') begin(waveId, message.outline);
  else uploads.get(waveId)?.write(message.slice);
  if (message.kind === 'outline') reply(port, 'flushed');
  else port.postMessage({ spent: message.slice.buffer } satisfies Spent, [message.slice.buffer]);
  if (wavetableOf(waveId)) closeSource(waveId);
}

function handle(message: StoreMessage, port: MessagePort): void {
  const { waveId } = message;
  // The page may not have heard yet that the Worker is done.
  if (message.kind !== 'forget' && message.kind !== 'slice' && wavetableOf(waveId)) return;
  // Otherwise what it sends takes the place of whatever the Worker has sent so far.
  if (message.kind !== 'slice') forget(waveId);
  if (message.kind === 'table') {
    const upload = begin(waveId, outlineOf(message.wavetable));
    for (const { points } of message.wavetable.levels.slice(1)) upload.write(points);
  } else if (message.kind === 'source') {
    const { source } = message;
    sources.set(waveId, source);
    listen<UploadMessage>(source, (part) => receive(part, source));
  } else if (message.kind !== 'forget') receive(message, port);
}

export class WaveStoreProcessor extends Service {
  constructor() {
    super();
    listen<StoreMessage>(this.port, (message) => handle(message, this.port));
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
    const wavetable = this.awaitedId === undefined ? undefined : wavetableOf(this.awaitedId);
    if (!wavetable) return;
    this.awaitedId = undefined;
    this.type = 'custom';
    this.source.setWave('custom', wavetable);
  }
}
