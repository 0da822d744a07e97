// The plugin's audio node. It keeps a copy of the parameters, so that it can answer while its context is suspended.
import type {
  WamEvent,
  WamNode,
  WamParameterDataMap,
  WamParameterInfoMap,
  WamTransportData,
  WebAudioModule,
} from '@webaudiomodules/api';
import { readTag, UNTOLD } from '../../worklet/protocol/midi-tag.ts';
import {
  Cue,
  type PluginMessage,
  type PluginReport,
  type PluginSetup,
  REPORT_FIELDS,
  REPORT_HEAD,
} from '../../worklet/protocol/plugin-messages.ts';
import { checkGroup, checkNumber, warnUnknownKeys } from '../../worklet/settings/check.ts';
import type { Kernel } from '../../worklet/settings/kernel.ts';
import { fit, shareOf, valueAt } from '../../worklet/settings/patch/control.ts';
import { restorePatch, type StoredPatch, storePatch } from '../../worklet/settings/patch/format.ts';
import {
  DIALS,
  INDEX,
  indexOfId,
  numbersOf,
  PARAMETER_IDS,
  type ParameterId,
  type Patch,
  patchOf,
} from '../../worklet/settings/patch/parameters.ts';
import { programValues } from '../../worklet/settings/patch/programs.ts';
import type { ScaleFile } from '../../worklet/settings/patch/scale-file.ts';
import type { TableFile } from '../../worklet/settings/patch/table-file.ts';
import { coreFor } from '../context/compiled-cores.ts';
import { fire } from '../context/fire.ts';
import { Link } from '../context/link.ts';
import { offlineHooks } from '../context/offline.ts';
import { WorkletNode } from '../context/worklet-node.ts';
import { infoOf } from './parameter-info.ts';
import { TableShelf } from './table-shelf.ts';

/** A context that the autoplay policy holds may not answer until it runs. */
const PATIENCE_MILLISECONDS = 500;

const PROGRAMS = programValues();

const automationOf = (time: number, index: number, value: number): WamEvent => ({
  type: 'wam-automation',
  time,
  data: { id: PARAMETER_IDS[index], value, normalized: false },
});

const idsOf = (asked: string[]) =>
  asked.length > 0 ? (asked.filter((id) => indexOfId(id) >= 0) as ParameterId[]) : PARAMETER_IDS;

export class PluginNode extends WorkletNode implements Omit<WamNode, 'addEventListener' | 'removeEventListener'> {
  readonly module: WebAudioModule;
  readonly groupId: string;
  readonly moduleId: string;
  readonly instanceId: string;
  /** Each is called after any change of the patch. */
  readonly watchers = new Set<() => void>();
  readonly #link: Link<PluginMessage, PluginReport>;
  readonly #values: Float64Array;
  /** By which message each value was last set from here. A report from before that is out of date. */
  readonly #setBy = new Float64Array(PARAMETER_IDS.length);
  #sent = 0;
  #table: Kernel | undefined;
  #file: TableFile | undefined;
  #scale: ScaleFile | undefined;
  /** It stands in the parameter's place, so that the panel shows it, and a state takes it to an export. */
  #hostTempo: number | undefined;
  /** The last that the host gave, for a panel that opens later. */
  transport: WamTransportData | undefined;
  readonly #shelf: TableShelf;
  /** The context's time when it was made. */
  readonly madeAt = this.context.currentTime;

  constructor(module: WebAudioModule, processorName: string, patch: Patch) {
    const { audioContext, groupId, moduleId, instanceId } = module;
    const hooks = offlineHooks(audioContext);
    const values = numbersOf(patch);
    const processorOptions: PluginSetup = {
      groupId,
      moduleId,
      instanceId,
      values,
      table: patch.table,
      cents: patch.scale?.cents,
      isLive: !hooks,
      compiled: coreFor(audioContext),
    };
    // Some hosts connect audio to every plugin, so it has an input, which it ignores.
    super(audioContext, processorName, { numberOfInputs: 1, outputChannelCount: [2], processorOptions }, []);
    this.module = module;
    this.groupId = groupId;
    this.moduleId = moduleId;
    this.instanceId = instanceId;
    this.#values = values;
    this.#table = patch.table;
    this.#link = new Link(this, audioContext);
    this.#link.onReport = (report) => this.#hear(report);
    this.#link.keepRunning();
    this.#file = patch.file;
    this.#scale = patch.scale;
    this.#shelf = new TableShelf(audioContext, (waveIds) => this.#link.send({ kind: 'waves', waveIds }));
    this.#shelf.follow(patch);
    // By then the context counts as closed, and the link would send nothing.
    hooks?.after.add(() => this.port.postMessage({ kind: 'close' } satisfies PluginMessage));
  }

  /** Resolves once the processor has joined the host's group, and handled all that was sent. */
  ready(): Promise<unknown> {
    const isHeld = this.context.state !== 'running' && !('startRendering' in this.context);
    const answer = this.#link.flush();
    return isHeld
      ? Promise.race([answer, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))])
      : answer;
  }

  get patch(): Patch {
    return patchOf(this.#values, this.#table, this.#file, this.#scale);
  }

  /** A move on a panel, which listeners get as automation. Only what differs is sent, so that automation of the rest goes on. */
  edit(patch: Patch): void {
    if (patch.table !== this.#table) this.#link.send({ kind: 'table', table: patch.table });
    this.#table = patch.table;
    this.#file = patch.file;
    this.#setScale(patch.scale);
    const changes = numbersOf(patch).map((value, i) => (value === this.#values[i] ? Number.NaN : value));
    this.#change(changes);
    const time = this.context.currentTime;
    for (const [i, value] of changes.entries())
      if (!Number.isNaN(value)) fire(this, 'wam-automation', automationOf(time, i, value));
  }

  #setScale(scale: ScaleFile | undefined): void {
    if (scale !== this.#scale) this.#link.send({ kind: 'scale', cents: scale?.cents });
    this.#scale = scale;
  }

  #tellWatchers(): void {
    this.#values[INDEX.tempo] = this.#hostTempo ?? this.#values[INDEX.tempo];
    for (const watcher of this.watchers) watcher();
  }

  #change(values: Float64Array): void {
    this.#sent++;
    for (const [i, value] of values.entries())
      if (!Number.isNaN(value)) [this.#values[i], this.#setBy[i]] = [value, this.#sent];
    this.#shelf.follow(this.patch);
    this.#link.send({ kind: 'values', values });
    this.#tellWatchers();
  }

  #hear(report: PluginReport): void {
    if (!ArrayBuffer.isView(report)) {
      if (report.type === 'wam-transport') this.transport = report.data;
      if (typeof report.type === 'string') fire(this, report.type, report);
      return;
    }
    let hasChanged = false;
    for (let i = 0; i < report[0]; i++) {
      const [frame, index, value, tag] = report.subarray(REPORT_HEAD + REPORT_FIELDS * i);
      const time = frame / this.context.sampleRate;
      hasChanged ||= index >= 0 || index === Cue.program || (index === Cue.tempo && value !== this.#hostTempo);
      if (index === Cue.tempo) this.#hostTempo = value;
      if (index === Cue.program) for (const [at, each] of PROGRAMS[value].entries()) this.#follow(at, each, report[1]);
      if (index >= 0) {
        this.#follow(index, value, report[1]);
        fire(this, 'wam-automation', automationOf(time, index, value));
      } else if (tag !== UNTOLD) {
        const { type, bytes } = readTag(tag);
        fire(this, type, { type, time, data: { bytes } });
      }
    }
    if (!hasChanged) return;
    this.#shelf.follow(this.patch);
    this.#tellWatchers();
  }

  /** Takes a value that the processor came to after so many `values` messages. */
  #follow(index: number, value: number, received: number): void {
    if (!Number.isNaN(value) && received >= this.#setBy[index]) this.#values[index] = value;
  }

  async getParameterInfo(...ids: string[]): Promise<WamParameterInfoMap> {
    return Object.fromEntries(idsOf(ids).map((id) => [id, infoOf(id)]));
  }

  async getParameterValues(normalized = false, ...ids: string[]): Promise<WamParameterDataMap> {
    const read = (i: number) => (normalized ? shareOf(DIALS[i], this.#values[i]) : this.#values[i]);
    return Object.fromEntries(idsOf(ids).map((id) => [id, { id, value: read(INDEX[id]), normalized }]));
  }

  /** A value is held within its range. */
  async setParameterValues(changes: WamParameterDataMap): Promise<void> {
    const values = new Float64Array(PARAMETER_IDS.length).fill(Number.NaN);
    for (const [id, data] of Object.entries(checkGroup('parameterValues', changes))) {
      const i = indexOfId(id);
      if (i < 0) continue;
      const value = checkNumber(`The value of ${id}`, data?.value);
      values[i] = fit(DIALS[i], data?.normalized ? valueAt(DIALS[i], value) : value);
    }
    warnUnknownKeys('setParameterValues', changes, PARAMETER_IDS);
    this.#change(values);
  }

  async getState(): Promise<StoredPatch> {
    return storePatch(this.patch);
  }

  async setState(state: unknown): Promise<void> {
    // A host may pass on the nothing that it has saved.
    if (state === undefined || state === null) return;
    const patch = restorePatch(state);
    this.#link.send({ kind: 'table', table: patch.table });
    this.#table = patch.table;
    this.#file = patch.file;
    this.#setScale(patch.scale);
    this.#change(numbersOf(patch));
  }

  async getCompensationDelay(): Promise<number> {
    return 0;
  }

  scheduleEvents(...events: WamEvent[]): void {
    this.#link.send({ kind: 'events', events });
  }

  clearEvents(): void {
    this.#link.send({ kind: 'clear' });
  }

  connectEvents(toId: string, output?: number): void {
    this.#link.send({ kind: 'connect', toId, output });
  }

  disconnectEvents(toId?: string, output?: number): void {
    this.#link.send({ kind: 'disconnect', toId, output });
  }

  override disconnect(...args: unknown[]): void {
    Reflect.apply(super.disconnect, this, args);
    this.#link.reconnect();
  }

  destroy(): void {
    this.#link.send({ kind: 'destroy' });
    this.watchers.clear();
    this.#shelf.clear();
    this.disconnect();
  }
}
