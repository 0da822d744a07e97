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
import { copy, getInt, set, setFlag, setInt } from '../../simd/portable.ts';
import { holdSignal } from '../../simd/signal.ts';
import { entryPoints } from './dispatch.ts';
import { EasedParam } from './eased-param.ts';
import { FilterChain } from './filter-chain.ts';
import { Layer } from './layers/layer.ts';
import { glidePink, writePoles } from './pink.ts';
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
import { advanceFreeLfos, writeRouting } from './routing.ts';
import { MIX } from './scratch.ts';
import { Shapes } from './shapes.ts';

/** By `Control`. */
const KINDS = [Kind.ratio, Kind.duty, Kind.ratio, Kind.ratio, Kind.duty];
const BUFFERS = KINDS.map(() => reserveDoubles(2 * TRACK_SPAN) + MAX_HISTORY);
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
  /** Whether a jump at the start of the next chunk's params comes from a setting, and so is to be eased. */
  wasSet = false;
  private readonly lease = new Lease();
  private readonly params: EasedParam[];
  private readonly layers: Layer[];
  private readonly shapes: Shapes;
  private readonly filter: FilterChain;
  private readonly sub = { ...PLAIN_SAW, build: 'sub', phase: 0 } as PartSettings;
  private isPink = false;
  private historyFrames = 0;
  private voiceCount = 0;

  constructor(sampleRate: number, outputs: number) {
    const at = this.lease.take(BANK_SIZE);
    const easeFrames = Math.round(EASE_SECONDS * sampleRate);
    this.at = at;
    this.sampleRate = sampleRate;
    this.params = Array.from({ length: Control.count }, (_, control) => new EasedParam(control, easeFrames));
    this.layers = Array.from({ length: LAYERS }, (_, i) => new Layer(at, i, this.params[Control.detune]));
    this.shapes = new Shapes(at, this.lease);
    this.filter = new FilterChain(at);
    set(at + Bank.sampleRate, sampleRate);
    setInt(at + Bank.easeFrames, easeFrames);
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
    layers[0].configure(oscillator, (hasFm && oscillator2) || undefined, settings.coupling);
    layers[1].configure(oscillator2);
    layers[2].configure(sub && this.sub);
    this.keepHistoryFor(this.sub);
    this.keepHistoryFor(oscillator);
    if (oscillator2) this.keepHistoryFor(oscillator2);
    this.shapes.configure(0, envelope);
    this.shapes.configure(1, filter ? filter.envelope : envelope);
    this.filter.configure(filter);
    if (noise) this.isPink = noise.color === 'pink';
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

  /** While no voice sounds, changes take no time, and the params have no past. */
  private rest(): void {
    const { at, params, layers } = this;
    for (let i = 0; i < KINDS.length; i++) setFlag(trackOf(at, i) + Track.isNew, true);
    for (let i = Control.detune; i < Control.count; i++) params[i].rest();
    for (let i = 0; i < LAYERS; i++) layers[i].rest();
    this.filter.rest();
    glidePink(at, this.isPink, 0);
    setInt(at + Bank.sides, this.isStereo ? 2 : 1);
  }

  /** Lets a chunk pass in which nothing sounds. */
  skipChunk(frames: number): void {
    this.rest();
    advanceFreeLfos(this.at, frames);
  }

  beginChunk(controls: SynthControls, from: number, frames: number): void {
    const { at, layers } = this;
    if (this.busyCount === 0) this.rest();
    for (let i = 0; i < LAYERS; i++) layers[i].advance(frames);
    this.filter.advance(frames);
    glidePink(at, this.isPink, frames);
    this.load(Control.detune, controls.detune, from, frames);
    this.load(Control.wave, controls.hardSyncRatio, from, frames);
    this.load(Control.duty, controls.duty, from, frames);
    this.load(Control.cutoff, controls.cutoff, from, frames);
    this.load(Control.leak, controls.leak, from, frames);
    this.wasSet = false;
    entryPoints().beginChunk(at, frames);
  }

  private load(control: number, values: Float32Array, from: number, frames: number): void {
    this.params[control].load(signalOf(this.at, control), values, from, frames, this.wasSet);
  }

  finishChunk(outputs: readonly Float32Array[], from: number, frames: number): void {
    entryPoints().finishChunk(this.at, frames);
    advanceFreeLfos(this.at, frames);
    for (let side = 0; side < getInt(this.at + Bank.outputs); side++)
      copyWave(MIX + side * WAVE_STRIDE, outputs[side], from, frames);
  }

  /** Gives its records back, after which it must not be used. */
  end(): void {
    for (const layer of this.layers) layer.end();
    this.lease.end();
  }
}
