// The processor of the Web Audio Module. Events reach it from either thread, and wait in its schedules.
import type { WamEnv, WamEvent, WamParameterData, WamProcessor } from '@webaudiomodules/api';
import { PatchPlayer } from '../bridge/patch-player.ts';
import { MIDI, Status } from '../dsp/synth/notes/events.ts';
import { type PluginMessage, type PluginSetup, REPORT_FIELDS, REPORT_HEAD } from '../protocol/plugin-messages.ts';
import { fit, valueAt } from '../settings/patch/control.ts';
import { DIALS, indexOfId } from '../settings/patch/parameters.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { closeCore, hasCore, sharedCore } from './shared-core.ts';
import { warmUpOscillator } from './warm-up-oscillator.ts';
import { warmUpSynth } from './warm-up-synth.ts';

/** The host makes it. */
declare const webAudioModules: WamEnv;

/** Room for so many waiting events is taken at the outset. Beyond the second, they are dropped. */
const ROOM = 4096;
const MAX_WAITING = 1_000_000;
const REPORT_EVENTS = 32;

export class PluginProcessor extends Processor implements WamProcessor {
  readonly groupId: string;
  readonly moduleId: string;
  readonly instanceId: string;
  /** Unset once it is destroyed. */
  private player: PatchPlayer | undefined;
  private readonly report = new Float64Array(REPORT_HEAD + REPORT_FIELDS * REPORT_EVENTS);

  constructor({ processorOptions: setup }: { processorOptions: PluginSetup }) {
    super();
    this.groupId = setup.groupId;
    this.moduleId = setup.moduleId;
    this.instanceId = setup.instanceId;
    const warmsUp = setup.warmsUp && !hasCore();
    const core = sharedCore();
    if (warmsUp) {
      warmUpOscillator(core);
      warmUpSynth(core);
    }
    this.player = new PatchPlayer(core, sampleRate, setup.values, setup.table);
    this.player.watch((frame, kind, note, value) => this.note(frame, kind, note, value));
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
    else if (message.kind === 'connect')
      webAudioModules.connectEvents(groupId, instanceId, message.toId, message.output);
    else if (message.kind === 'disconnect')
      webAudioModules.disconnectEvents(groupId, instanceId, message.toId, message.output);
    else if (message.kind === 'clear') this.clearEvents();
    else if (message.kind === 'destroy') this.destroy();
    else {
      this.player = undefined;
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

  /** The notes that are held keep their note-offs. */
  clearEvents(): void {
    if (!this.player) return;
    this.player.automation.clear();
    this.player.synth.cancel(this.player.synth.now);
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
    const isAutomation = event.type === 'wam-automation';
    if ((isAutomation ? player.automation.size : player.synth.waitingCount) >= MAX_WAITING) return;
    const asked = Math.round(Number(event.time) * sampleRate * 1024) / 1024;
    const frame = asked >= 0 && asked < 1e15 ? asked : Math.max(player.synth.now, Number(currentFrame));
    if (isAutomation) this.automate(player, frame, event.data);
    else if (event.type === 'wam-midi' || event.type === 'wam-mpe') {
      const { bytes } = event.data;
      if (!(bytes?.[0] >= Status.noteOff && bytes[0] < Status.system)) return;
      player.synth.addEvent(frame, MIDI, bytes[0] | 0, 128 * (bytes[1] & 127) + (bytes[2] & 127), 0);
    } else this.echo(event);
  }

  private automate(player: PatchPlayer, frame: number, { id, value, normalized }: WamParameterData): void {
    const index = indexOfId(id);
    if (index < 0 || !Number.isFinite(value)) return;
    const dial = DIALS[index];
    player.automate(frame, index, fit(dial, normalized ? valueAt(dial, Math.max(0, value)) : value));
  }

  private echo(event: WamEvent): void {
    try {
      this.port.postMessage(event);
    } catch {}
  }

  /** Adds an event that is being played to what the page is told. */
  private note(frame: number, kind: number, note: number, value: number): void {
    const { report } = this;
    const at = REPORT_HEAD + REPORT_FIELDS * report[0];
    report[at] = frame;
    report[at + 1] = kind;
    report[at + 2] = note;
    report[at + 3] = value;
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
