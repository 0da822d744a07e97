// The processor of the Web Audio Module. Events reach it from either thread, and wait in its schedules.
import type { WamEnv, WamEvent, WamParameterData, WamProcessor } from '@webaudiomodules/api';
import { Field, MIDI, Status } from '../dsp/core/note-events.ts';
import { DIALS, indexOfId } from '../dsp/patch/parameters.ts';
import { closeLoops, openLoops } from '../dsp/simd/index.ts';
import { PatchPlayer } from '../dsp/synth/patch-player.ts';
import { type PluginMessage, type PluginSetup, REPORT_FIELDS, REPORT_HEAD } from '../protocol/plugin-messages.ts';
import { finish, listen, Processor, reply } from './processor.ts';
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
    if (openLoops() && setup.warmsUp) {
      warmUpOscillator();
      warmUpSynth();
    }
    this.player = new PatchPlayer(sampleRate, setup.values, setup.table);
    this.player.synth.onEvent = (event) => this.note(event);
    this.player.synth.schedule.reserve(ROOM);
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
      closeLoops();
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
    this.player.automation.size = 0;
    this.player.synth.cancel(this.player.synth.now);
  }

  destroy(): void {
    if (!this.player) return;
    this.player.synth.bank.end();
    this.player = undefined;
    webAudioModules.removeWam(this);
    reply(this.port, 'ended');
  }

  /** It is called by other modules too, so what makes no sense is ignored, and nothing throws. */
  private schedule(event: WamEvent): void {
    const { player } = this;
    if (!player || !event?.data) return;
    const isAutomation = event.type === 'wam-automation';
    const schedule = isAutomation ? player.automation : player.synth.schedule;
    if (schedule.size >= MAX_WAITING) return;
    const frame = Math.round(Number(event.time) * sampleRate * 1024) / 1024;
    schedule.event[Field.frame] = frame >= 0 && frame < 1e15 ? frame : Math.max(player.synth.now, Number(currentFrame));
    if (isAutomation) this.automate(player, event.data);
    else if (event.type === 'wam-midi' || event.type === 'wam-mpe') {
      const { bytes } = event.data;
      if (!(bytes?.[0] >= Status.noteOff && bytes[0] < Status.system)) return;
      schedule.event[Field.kind] = MIDI;
      schedule.event[Field.note] = bytes[0] | 0;
      schedule.event[Field.value] = 128 * (bytes[1] & 127) + (bytes[2] & 127);
      schedule.event[Field.id] = 0;
      schedule.push();
    } else this.echo(event);
  }

  private automate(player: PatchPlayer, { id, value, normalized }: WamParameterData): void {
    const index = indexOfId(id);
    if (index < 0 || !Number.isFinite(value)) return;
    // As `valueAt` and `fit`, which would box their results.
    const { min, max, curve = 0, isWhole } = DIALS[index];
    const plain = normalized ? min + (max - min) * Math.max(0, value) ** (1.5 ** curve) : value;
    player.automation.event[Field.value] = Math.max(min, Math.min(max, isWhole ? Math.round(plain) : plain));
    player.automate(index);
  }

  private echo(event: WamEvent): void {
    try {
      this.port.postMessage(event);
    } catch {}
  }

  /** Adds an event that is being played to what the page is told. */
  private note(event: Float64Array): void {
    const { report } = this;
    for (let i = 0; i < REPORT_FIELDS; i++) report[REPORT_HEAD + REPORT_FIELDS * report[0] + i] = event[i];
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
