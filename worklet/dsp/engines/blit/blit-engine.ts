// The default engine: a band-limited impulse train from a table, integrated beforehand (Stilson and Smith's BLIT-SWS;
// Pekonen, section 2). Valid from -Nyquist to Nyquist, and silent beyond.
//
// While the params hold still, it draws straight into the output. Once they move, the phase runs half a kernel ahead
// and edges collect in a buffer, which is first filled with the steady wave's past. So a steady wave is on time and
// right from its first frame, and only modulation is late.
import type { Bus } from '../../core/bus.ts';
import type { Controls } from '../../core/controls.ts';
import { CHUNK_FRAMES, type Engine, indexIn } from '../../core/engine.ts';
import type { Unison } from '../../core/placement.ts';
import { WAVES, type WaveType } from '../../core/waves.ts';
import type { Wavetable } from '../../core/wavetable.ts';
import type { BlitSettings } from '../../options/blit.ts';
import type { Settings } from '../../options/oscillator.ts';
import { SINE } from '../wavetable/cycle.ts';
import { TableCycle } from '../wavetable/table-cycle.ts';
import { Channel } from './channel.ts';
import { REACH } from './curve.ts';
import { EdgeBuffer } from './edge-buffer.ts';
import { Lanes } from './lanes.ts';
import { path } from './path.ts';
import { drawRamps } from './ramps.ts';
import { drawDirect, drawSmooth } from './smooth.ts';
import { drawSines, drawSteady, mixSteady, suitsSteadyPath } from './steady.ts';
import { tablesFor } from './table-cache.ts';
import { drawTriangle } from './triangle.ts';
import { Brush, Voice } from './voice.ts';

export class BlitEngine implements Engine {
  startOffsetFrames = 0;
  private readonly sampleRate: number;
  private readonly settings: BlitSettings;
  private readonly lanes: Lanes;
  private readonly brush: Brush;
  private readonly channels: Channel[];
  private channelCount = 1;
  /** Where a voice is drawn before it is panned. */
  private readonly soloBuffer: EdgeBuffer;
  private readonly tableCycle = new TableCycle();
  /** Whether the voices run ahead of the output and the buffers are in use. */
  private buffered = false;
  private stillFrames = 0;
  /** Voices from this index on begin at their start phase. */
  private firstNewVoice = 0;
  private settled = false;
  /** Whether the last frames went to a bus, and nothing has been changed since. */
  private wasMixed = false;
  /** Frames that `seek` moves by. */
  private seekFrames = 0;

  constructor(sampleRate: number, settings: Settings) {
    this.sampleRate = sampleRate;
    this.settings = settings.blit;
    this.lanes = new Lanes(sampleRate);
    this.soloBuffer = new EdgeBuffer(tablesFor(sampleRate, settings.blit, WAVES[settings.type]));
    this.brush = new Brush(this.soloBuffer, settings.amplitude === 'peak');
    this.channels = [0, 1].map((side) => new Channel(sampleRate, settings.blit, this.brush, this.lanes, side));
    this.setUnison(settings.unison);
    this.setWave(settings.type);
  }

  get latencyFrames(): number {
    return this.brush.cycle && !this.buffered ? 0 : this.soloBuffer.lead + REACH - 1;
  }

  start(): void {
    this.buffered = false;
    this.lanes.setLag(0);
    this.settled = false;
    this.wasMixed = false;
    this.firstNewVoice = 0;
  }

  setWave(type: WaveType, wavetable?: Wavetable): void {
    const { brush, lanes } = this;
    this.tableCycle.setTable(wavetable);
    const wave = WAVES[type];
    if (brush.wave === wave && brush.waveGain > 0) return;
    const tables = tablesFor(this.sampleRate, this.settings, wave);
    // Restarts may be waiting in the look-ahead, so a synced wave changes there, as late as any modulation.
    if (this.buffered && lanes.synced && tables === brush.buffer.tables) this.forgetEdges();
    else this.unsettle();
    this.soloBuffer.use(tables);
    for (let c = 0; c < this.channels.length; c++) this.channels[c].buffer.use(tables);
    brush.wave = wave;
    brush.cycle = type === 'sine' ? SINE : type === 'custom' ? this.tableCycle : undefined;
    brush.waveGain = brush.keepsDc ? 1 : brush.wave.nativeGain;
    lanes.duty.narrow(type === 'triangle');
  }

  setUnison(unison: Unison): void {
    const { brush } = this;
    if (unison.count !== brush.voiceCount) this.unsettle();
    this.firstNewVoice = Math.min(this.firstNewVoice, unison.count);
    brush.voiceCount = unison.count;
    while (brush.voices.length < unison.count) brush.voices.push(new Voice());
    for (let v = 0; v < unison.count; v++) brush.voices[v].place(v, unison, brush.keepsDc);
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    const { lanes, brush, channels } = this;
    this.wasMixed = false;
    this.channelCount = outputs.length > 1 ? 2 : 1;
    if (!this.settled) this.settle(controls, from);
    for (let at = from, frames = 0; at < to; at += frames) {
      frames = Math.min(CHUNK_FRAMES, to - at);
      const unsynced = brush.cycle && !this.buffered ? framesBeforeSync(controls, at, frames) : 0;
      if (unsynced > 0) frames = unsynced;
      const holds = !this.buffered && lanes.holdsSteady(controls, at, frames);
      if (holds && suitsSteadyPath(brush, lanes)) {
        lanes.hold();
        for (let c = 0; c < this.channelCount; c++) {
          (brush.cycle ? drawSines : drawSteady)(brush, lanes, c, outputs[c], at, frames);
          if (!channels[c].isTransparent(controls)) channels[c].filter(controls, outputs[c], at, frames);
        }
        this.runOn(frames);
      } else {
        if (unsynced === 0 && !this.buffered) this.fillBuffers();
        this.renderMoving(controls, outputs, at, frames);
      }
    }
  }

  mix(controls: Controls, buses: readonly Bus[], from: number, to: number): boolean {
    const { lanes, brush } = this;
    if (!(this.wasMixed && controls.isUnchanged)) this.wasMixed = this.canMix(controls, buses.length, from, to - from);
    if (!this.wasMixed) return false;
    for (let c = 0; c < buses.length; c++) mixSteady(brush, lanes, c, buses[c], from, to - from);
    this.runOn(to - from);
    return true;
  }

  private canMix(controls: Controls, sides: number, from: number, frames: number): boolean {
    const { lanes, brush } = this;
    this.channelCount = sides;
    if (!this.settled) this.settle(controls, from);
    const isPlain = !this.buffered && !brush.cycle && this.channels[0].isTransparent(controls);
    return isPlain && lanes.holdsSteady(controls, from, frames) && suitsSteadyPath(brush, lanes);
  }

  private runOn(frames: number): void {
    for (let v = 0; v < this.brush.voiceCount; v++) {
      const voice = this.brush.voices[v];
      const phase = voice.phaseCycles + frames * this.lanes.step.value * voice.ratio;
      voice.phaseCycles = phase - Math.floor(phase);
    }
  }

  private renderMoving(controls: Controls, outputs: readonly Float32Array[], from: number, frames: number): void {
    const { lanes, channels } = this;
    lanes.read(controls, from, frames);
    this.draw(frames);
    for (let c = 0; c < this.channelCount; c++) {
      channels[c].emit(controls, outputs[c], from, frames);
      channels[c].filter(controls, outputs[c], from, frames);
    }
    lanes.advance(frames);
    // Once the last change has left the buffers, they hold nothing that the steady path does not know.
    // A smooth wave stays, since leaving would change its latency.
    this.stillFrames = lanes.moving || lanes.synced ? 0 : this.stillFrames + frames;
    if (this.stillFrames < 2 * this.soloBuffer.lead) return;
    this.stillFrames = 0;
    if (!this.brush.cycle && suitsSteadyPath(this.brush, lanes)) this.dropBuffers();
  }

  private draw(frames: number): void {
    const { brush, lanes, channels } = this;
    const { cycle } = brush;
    const stereo = this.channelCount > 1;
    if (this.buffered) path.load(lanes, frames);
    brush.buffer = stereo ? this.soloBuffer : channels[0].buffer;
    for (let v = 0; v < brush.voiceCount; v++) {
      const voice = brush.voices[v];
      brush.voice = voice;
      brush.gain = brush.waveGain * (stereo ? 1 : voice.gains[0]);
      if (this.buffered) path.follow(brush, lanes, frames);
      if (cycle && this.buffered) drawSmooth(brush, cycle, frames);
      else if (cycle) drawDirect(brush, cycle, lanes, frames);
      else if (brush.wave.order === 2) drawTriangle(brush, frames);
      else drawRamps(brush, frames);
      if (stereo) brush.buffer.panInto(channels[0].buffer, channels[1].buffer, voice.gains, frames);
    }
  }

  /** Begins as if the params had always had the values that they have at `frame`. */
  private settle(controls: Controls, frame: number): void {
    const { lanes, brush } = this;
    lanes.read(controls, frame, 1, false);
    lanes.hold();
    if (this.firstNewVoice === 0) {
      lanes.stepCatchUp.step = lanes.step.value;
      lanes.masterCatchUp.step = lanes.masterStep.value;
      lanes.stepCatchUp.settle();
      lanes.masterCatchUp.settle();
    }
    this.seekFrames = this.startOffsetFrames;
    for (let v = this.firstNewVoice; v < brush.voiceCount; v++) {
      const voice = brush.voices[v];
      // A synced voice that starts part of the way through its master's cycle has run for as long itself.
      const masterStep = lanes.masterStep.value;
      voice.phaseCycles = voice.startCycles * (masterStep > 0 ? lanes.step.value / masterStep : 1);
      voice.masterCycles = voice.startCycles;
      voice.heldSpeed = 0;
      this.seek(voice);
    }
    this.firstNewVoice = brush.voiceCount;
    for (let c = 0; c < this.channelCount; c++) this.channels[c].settle(controls, frame);
    this.settled = true;
  }

  private unsettle(): void {
    this.dropBuffers();
    this.settled = false;
    this.wasMixed = false;
  }

  /** Goes back half a kernel, and draws from there until the voices are as far ahead. */
  private fillBuffers(): void {
    const { brush, channels } = this;
    const { lead } = this.soloBuffer;
    this.buffered = true;
    this.stillFrames = 0;
    this.lanes.hold();
    this.lanes.setLag(this.latencyFrames);
    this.seekFrames = -lead - 1;
    for (let v = 0; v < brush.voiceCount; v++) this.seek(brush.voices[v]);
    this.forgetEdges();
    for (let half = 0; half < 2; half++) {
      this.draw(lead);
      for (let c = 0; c < this.channelCount; c++) channels[c].skip(lead);
    }
  }

  private forgetEdges(): void {
    for (let v = 0; v < this.brush.voiceCount; v++) {
      const voice = this.brush.voices[v];
      voice.sinceEdge[0] = 0.5;
      voice.sinceEdge[1] = 0.5;
      voice.slopeIsOpen = false;
    }
  }

  /** Takes the voices back to the next output frame. */
  private dropBuffers(): void {
    if (!this.buffered) return;
    this.buffered = false;
    this.lanes.setLag(0);
    this.seekFrames = 1 - this.soloBuffer.lead;
    for (let v = 0; v < this.brush.voiceCount; v++) this.seek(this.brush.voices[v]);
    for (let c = 0; c < this.channelCount; c++) this.channels[c].buffer.clear();
  }

  /** Moves a voice by `seekFrames` at the present pitch. */
  private seek(voice: Voice): void {
    const phase = voice.phaseCycles + this.seekFrames * this.lanes.step.value * voice.ratio;
    voice.phaseCycles = phase - Math.floor(phase);
    voice.masterCycles += this.seekFrames * this.lanes.masterStep.value * voice.ratio;
  }
}

function framesBeforeSync({ hardSyncFrequency, syncInput }: Controls, from: number, frames: number): number {
  if (syncInput.length > 0) return 0;
  const count = hardSyncFrequency.length > 1 ? frames : 1;
  for (let i = 0; i < count; i++) if (hardSyncFrequency[indexIn(hardSyncFrequency, from + i)] > 0) return i;
  return frames;
}
