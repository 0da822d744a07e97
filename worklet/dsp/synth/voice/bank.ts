// What a synth's voices share: it brings the settings and the params into the memory, and the mix out of it.
import { EASE_SECONDS } from '../../core/limits.ts';
import type { SynthControls } from '../../core/synth-controls.ts';
import { Kind, startTrack } from '../../engines/blit/track.ts';
import { Track } from '../../engines/blit/track-record.ts';
import { historyFramesFor, PLAIN_SAW } from '../../engines/blit/waveform.ts';
import type { PartSettings, SynthSettings } from '../../options/synth.ts';
import { MAX_HISTORY, TRACK_SPAN, WAVE_STRIDE } from '../../simd/layout.ts';
import { Lease } from '../../simd/lease.ts';
import { copyWave, openOutlets, reserveDoubles } from '../../simd/memory.ts';
import { ParamLoader } from '../../simd/param-loader.ts';
import { copy, getInt, set, setFlag, setInt } from '../../simd/portable.ts';
import { holdSignal } from '../../simd/signal.ts';
import { entryPoints } from './dispatch.ts';
import { FilterChain } from './filter-chain.ts';
import { Layer } from './layers/layer.ts';
import { writePoles } from './pink.ts';
import {
  BANK_SIZE,
  Bank,
  Control,
  LAYERS,
  layerOf,
  MAX_STAGES,
  OwnTrack,
  ownTrackOf,
  signalOf,
  sumsOf,
  Target,
  trackOf,
  VOICE_SIZE,
  voiceOf,
  voiceSlot,
} from './records.ts';
import { writeRouting } from './routing.ts';
import { MIX } from './scratch.ts';
import { Shapes } from './shapes.ts';

/** By `Control`. */
const KINDS = [Kind.ratio, Kind.duty, Kind.ratio, Kind.ratio, Kind.duty];
const BUFFERS = KINDS.map(() => reserveDoubles(2 * TRACK_SPAN) + MAX_HISTORY);
const [DETUNE, SYNC, DUTY, CUTOFF, LEAK] = Array.from({ length: 5 }, () => new ParamLoader());
openOutlets(MIX);

/** Whether the wave dies away or grows by itself. */
function isPlucked(part?: PartSettings | null): boolean {
  if (!part || (part.engine !== 'delay-loop' && part.engine !== 'waveguide')) return false;
  return part.loop.trebleDecay < Infinity || (part.type === 'sine' && part.waveguide.spans.at(-1)?.rate !== 0);
}

export class VoiceBank {
  readonly at: number;
  readonly sampleRate: number;
  /** Whether a note needs a new voice to be heard anew. */
  isPlucked = false;
  private readonly lease = new Lease();
  private readonly layers: Layer[];
  private readonly shapes: Shapes;
  private readonly filter: FilterChain;
  private readonly sub = { ...PLAIN_SAW, build: 'sub', phase: 0 } as PartSettings;
  /** Whether a layer or the filter is on its way to a new setting. */
  private isChanging = false;
  private historyFrames = 0;
  private voiceCount = 0;

  constructor(sampleRate: number, outputs: number) {
    const at = this.lease.take(BANK_SIZE);
    this.at = at;
    this.sampleRate = sampleRate;
    this.layers = Array.from({ length: LAYERS }, (_, i) => new Layer(at, i));
    this.shapes = new Shapes(at, this.lease);
    this.filter = new FilterChain(at);
    set(at + Bank.sampleRate, sampleRate);
    setInt(at + Bank.easeFrames, Math.round(EASE_SECONDS * sampleRate));
    setInt(at + Bank.sides, 1);
    setInt(at + Bank.outputs, outputs);
    holdSignal(signalOf(at, Control.unit), 1);
    holdSignal(signalOf(at, Control.half), 0.5);
    holdSignal(layerOf(at, 2), 0);
    writePoles(at);
  }

  /** The voices from this index on are free. */
  get busyCount(): number {
    return getInt(this.at + Bank.busyCount);
  }

  /** Makes room for so many voices. */
  grow(count: number): void {
    if (count <= this.voiceCount) return;
    let voice = this.lease.take((count - this.voiceCount) * VOICE_SIZE);
    for (; this.voiceCount < count; voice += VOICE_SIZE) setInt(voiceSlot(this.at, this.voiceCount++), voice);
    for (const layer of this.layers) layer.grow(count);
  }

  /** Call it between chunks. It keeps no hold on the settings. */
  configure(settings: SynthSettings): void {
    const { at, layers } = this;
    const { oscillator, oscillator2, sub, noise, envelope, filter } = settings;
    writeRouting(at, settings);
    const hasFm = settings.fmIndex !== 0 || (getInt(at + Bank.targets) & (1 << Target.fmIndex)) !== 0;
    if (sub) this.sub.type = sub.type;
    layers[0].configure(oscillator, (hasFm && oscillator2) || undefined, settings);
    layers[1].configure(oscillator2);
    layers[2].configure(sub && this.sub);
    this.keepHistoryFor(this.sub);
    this.keepHistoryFor(oscillator);
    if (oscillator2) this.keepHistoryFor(oscillator2);
    this.shapes.configure(0, envelope);
    this.shapes.configure(1, filter ? filter.envelope : envelope);
    this.filter.configure(filter);
    if (noise) setFlag(at + Bank.isPink, noise.color === 'pink');
    if (oscillator.oversample !== 'none' || (oscillator2 && oscillator2.oversample !== 'none'))
      setFlag(at + Bank.keepsCents, true);
    this.isChanging = true;
    this.isPlucked = isPlucked(oscillator) || isPlucked(oscillator2);
    if (this.isStereo) this.widen();
  }

  private get isStereo(): boolean {
    return this.layers[0].isStereo || this.layers[1].isStereo;
  }

  /** The right side's filters go on from the left's. */
  private widen(): void {
    const { at } = this;
    for (let i = 0; getInt(at + Bank.sides) === 1 && i < this.busyCount; i++) {
      for (let stage = 0; stage < MAX_STAGES; stage++)
        copy(sumsOf(voiceOf(at, i), stage, 1), sumsOf(voiceOf(at, i), stage, 0), 2);
    }
    setInt(at + Bank.sides, 2);
  }

  /** The tracks keep as much of their past as the longest kernel needs. */
  private keepHistoryFor({ blit }: PartSettings): void {
    const { at } = this;
    const frames = historyFramesFor(this.sampleRate, blit);
    if (frames <= this.historyFrames) return;
    this.historyFrames = frames;
    for (let i = 0; i < KINDS.length; i++) startTrack(trackOf(at, i), KINDS[i], BUFFERS[i], frames);
    for (let i = 0; i < this.busyCount * OwnTrack.count; i++) {
      const track = ownTrackOf(voiceOf(at, Math.floor(i / OwnTrack.count)), i % OwnTrack.count);
      setInt(track + Track.historyFrames, frames);
      setFlag(track + Track.isNew, true);
    }
  }

  /** Has a jump at the start of the next chunk's params eased, as it comes from a setting. */
  expectJumps(): void {
    setFlag(this.at + Bank.wasSet, true);
  }

  /** While no voice sounds, a change takes no time. So many frames pass. */
  rest(frames: number): void {
    const { at, layers } = this;
    for (let i = 0; i < LAYERS; i++) layers[i].rest();
    this.filter.rest();
    this.isChanging = false;
    setInt(at + Bank.sides, this.isStereo ? 2 : 1);
    setFlag(at + Bank.wasSet, false);
    entryPoints().rest(at, frames);
  }

  beginChunk(controls: SynthControls, from: number, frames: number): void {
    const { at, layers } = this;
    if (this.busyCount === 0) this.rest(0);
    if (this.isChanging) {
      this.isChanging = this.filter.advance(frames);
      for (let i = 0; i < LAYERS; i++) this.isChanging = layers[i].advance(frames) || this.isChanging;
    }
    DETUNE.load(signalOf(at, Control.detune), controls.detune, from, frames);
    SYNC.load(signalOf(at, Control.wave), controls.hardSyncRatio, from, frames);
    DUTY.load(signalOf(at, Control.duty), controls.duty, from, frames);
    CUTOFF.load(signalOf(at, Control.cutoff), controls.cutoff, from, frames);
    LEAK.load(signalOf(at, Control.leak), controls.leak, from, frames);
    entryPoints().beginChunk(at, frames);
  }

  finishChunk(outputs: readonly Float32Array[], from: number, frames: number): void {
    entryPoints().finishChunk(this.at, frames);
    for (let side = 0; side < outputs.length; side++) copyWave(MIX + side * WAVE_STRIDE, outputs[side], from, frames);
  }

  /** Gives its records back, after which it must not be used. */
  end(): void {
    for (const layer of this.layers) layer.end();
    this.lease.end();
  }
}
