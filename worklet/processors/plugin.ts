// The processor of the Web Audio Module. Events reach it from either thread, and wait in its schedules.
import type { WamEnv, WamEvent, WamParameterData, WamProcessor } from '@webaudiomodules/api';
import { PatchPlayer } from '../bridge/patch-player.ts';
import { MIDI, Status } from '../dsp/synth/notes/events.ts';
import { isMidiReset } from '../protocol/midi-reset.ts';
import { tagOf, UNTOLD } from '../protocol/midi-tag.ts';
import { Cue, type PluginMessage, type PluginSetup, REPORT_FIELDS, REPORT_HEAD } from '../protocol/plugin-messages.ts';
import { fit, valueAt } from '../settings/patch/control.ts';
import { DIALS, indexOfId } from '../settings/patch/parameters.ts';
import { builtInTable, forgetBuiltInTables } from './offline-tables.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { closeCore, hasCore, openCore, sharedCore } from './shared-core.ts';
import { warmUpEngines } from './warm-up-engines.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';
import { warmUpSynth } from './warm-up-synth.ts';
import { wavetableOf } from './wave-store.ts';

/** The host makes it. */
declare const webAudioModules: WamEnv;

/** Room for so many waiting events is taken at the outset. Beyond the second, they are dropped. */
const ROOM = 4096;
const MAX_WAITING = 1_000_000;
const REPORT_EVENTS = 32;

const dataAt = (bytes: ArrayLike<number>, index: number) => (typeof bytes[index] === 'number' ? bytes[index] & 127 : 0);

export class PluginProcessor extends Processor implements WamProcessor {
  readonly groupId: string;
  readonly moduleId: string;
  readonly instanceId: string;
  /** Unset once it is destroyed. */
  private player: PatchPlayer | undefined;
  private readonly report = new Float64Array(REPORT_HEAD + REPORT_FIELDS * REPORT_EVENTS);
  /** The events that no tag can hold wait here, under ids below 0. */
  private readonly held = new Map<number, WamEvent>();
  private lastHeldId = 0;
  private waveIds: (string | undefined)[] = [];

  constructor({ processorOptions: setup }: { processorOptions: PluginSetup }) {
    super();
    this.groupId = setup.groupId;
    this.moduleId = setup.moduleId;
    this.instanceId = setup.instanceId;
    const warmsUp = setup.isLive && !hasCore();
    const core = openCore(this.port, setup.compiled) ?? sharedCore();
    if (warmsUp) {
      warmUpOscillator(core);
      warmUpSynth(core);
      warmUpEngines(core);
    }
    this.player = new PatchPlayer(core, sampleRate, setup.values, setup.table);
    this.player.setScale(setup.cents);
    this.player.isLive = setup.isLive;
    this.player.shelf = (choice) => {
      const waveId = this.waveIds[choice];
      if (waveId !== undefined) return wavetableOf(waveId);
      return setup.isLive ? undefined : builtInTable(choice);
    };
    this.player.watch((frame, kind, note, value, id) =>
      this.note(frame, kind === MIDI ? Cue.nothing : note, value, id),
    );
    this.player.synth.reserve(ROOM);
    this.player.automation.reserve(ROOM);
    listen<PluginMessage>(this.port, (message) => this.receive(message));
    webAudioModules.addWam(this);
  }

  private receive(message: PluginMessage): void {
    const { player, groupId, instanceId } = this;
    if (message.kind === 'events') for (const event of message.events) this.schedule(event);
    else if (message.kind === 'values') this.load(message.values);
    else if (message.kind === 'table') player?.setTable(message.table);
    else if (message.kind === 'scale') player?.setScale(message.cents);
    else if (message.kind === 'waves') this.waveIds = message.waveIds;
    else if (message.kind === 'connect')
      webAudioModules.connectEvents(groupId, instanceId, message.toId, message.output);
    else if (message.kind === 'disconnect')
      webAudioModules.disconnectEvents(groupId, instanceId, message.toId, message.output);
    else if (message.kind === 'clear') this.clearEvents();
    else if (message.kind === 'destroy') this.destroy();
    else {
      this.player = undefined;
      forgetBuiltInTables();
      closeCore();
    }
  }

  /** Automation that is due came first, though no block may have played it yet. */
  private load(values: Float64Array): void {
    const { player, report } = this;
    if (!player) return;
    player.synth.now = Math.max(player.synth.now, Number(currentFrame));
    player.takeDue(MAX_WAITING);
    if (report[0] > 0) this.tell();
    report[1]++;
    player.load(values);
    player.update();
  }

  getCompensationDelay(): number {
    return 0;
  }

  scheduleEvents(...events: WamEvent[]): void {
    for (let i = 0; i < events.length; i++) this.schedule(events[i]);
  }

  emitEvents(...events: WamEvent[]): void {
    webAudioModules.emitEvents(this, ...events);
  }

  /** Hosts call it on Stop. The note-offs, and the returns of pedals and wheels, that were waiting are played at once. */
  clearEvents(): void {
    const { player } = this;
    if (!player) return;
    player.synth.now = Math.max(player.synth.now, Number(currentFrame));
    player.stop();
    this.held.clear();
  }

  destroy(): void {
    if (!this.player) return;
    this.player.synth.end();
    this.player = undefined;
    webAudioModules.removeWam(this);
    reply(this.port, 'ended');
  }

  /** It is called by other modules too, so what makes no sense is ignored, and nothing throws. */
  private schedule(event: WamEvent): void {
    const { player } = this;
    if (!player || !event?.data) return;
    const asked = Math.round(Number(event.time) * sampleRate * 1024) / 1024;
    const frame = asked >= 0 && asked < 1e15 ? asked : Math.max(player.synth.now, Number(currentFrame));
    if (event.type === 'wam-automation') this.automate(player, frame, event.data);
    else if (event.type === 'wam-midi' || event.type === 'wam-mpe') {
      const { bytes } = event.data;
      if (!(bytes?.length > 0 && typeof bytes[0] === 'number')) return;
      this.resetIfAsked(player, frame, bytes);
      const tag = tagOf(event.type, bytes);
      this.play(player, frame, bytes, tag);
      if (tag === UNTOLD) this.hold(player, frame, event);
    } else {
      if (event.type === 'wam-sysex' && event.data.bytes) this.resetIfAsked(player, frame, event.data.bytes);
      if (event.type === 'wam-transport' && player.automation.size < MAX_WAITING)
        player.followTransport(frame, event.data, UNTOLD);
      this.hold(player, frame, event);
    }
  }

  /** Listeners hear of the message itself, as of any other system message. */
  private resetIfAsked(player: PatchPlayer, frame: number, bytes: ArrayLike<number>): void {
    if (isMidiReset(bytes) && player.synth.waitingCount < MAX_WAITING)
      player.synth.addEvent(frame, MIDI, Status.reset, 0, UNTOLD);
  }

  private play(player: PatchPlayer, frame: number, bytes: ArrayLike<number>, tag: number): void {
    const status = bytes[0] | 0;
    const isProgram = status >= Status.program && status < Status.channelPressure;
    const isForSynth = status >= Status.noteOff && status < Status.system && !isProgram;
    if ((isForSynth ? player.synth.waitingCount : player.automation.size) >= MAX_WAITING) return;
    if (isForSynth) player.synth.addEvent(frame, MIDI, status, 128 * dataAt(bytes, 1) + dataAt(bytes, 2), tag);
    else if (isProgram && bytes.length > 1) player.choose(frame, dataAt(bytes, 1), tag);
    else player.remind(frame, tag);
  }

  private hold(player: PatchPlayer, frame: number, event: WamEvent): void {
    if (player.automation.size >= MAX_WAITING) return;
    this.held.set(--this.lastHeldId, event);
    player.remind(frame, this.lastHeldId);
  }

  private automate(player: PatchPlayer, frame: number, { id, value, normalized }: WamParameterData): void {
    const index = indexOfId(id);
    if (index < 0 || !Number.isFinite(value) || player.automation.size >= MAX_WAITING) return;
    const dial = DIALS[index];
    player.automate(frame, index, fit(dial, normalized ? valueAt(dial, Math.max(0, value)) : value));
  }

  private echo(id: number): void {
    const event = this.held.get(id);
    this.held.delete(id);
    if (this.report[0] > 0) this.tell();
    try {
      this.port.postMessage(event);
    } catch {
      // Another module's event may hold what cannot be cloned.
    }
  }

  /** Adds an event that is being played to what the page is told. */
  private note(frame: number, index: number, value: number, id: number): void {
    if (id < 0) {
      this.echo(id);
      return;
    }
    const { report } = this;
    const at = REPORT_HEAD + REPORT_FIELDS * report[0];
    report[at] = frame;
    report[at + 1] = index;
    report[at + 2] = value;
    report[at + 3] = id;
    if (++report[0] === REPORT_EVENTS) this.tell();
  }

  private tell(): void {
    this.port.postMessage(this.report);
    this.report[0] = 0;
  }

  process(_inputs: unknown, outputs: Float32Array[][]): boolean {
    const { player } = this;
    if (!player) return finish(outputs[0]);
    player.synth.now = Math.max(player.synth.now, Number(currentFrame));
    player.render(outputs[0]);
    if (this.report[0] > 0) this.tell();
    return true;
  }
}
