// What a synth's voices share: it brings the settings and the params into the memory, and the mix out of it.
import type { SynthControls } from '../../core/synth-controls.ts';
import '../../engines/blit/script-tasks.ts';
import { Kind, startTrack } from '../../engines/blit/track.ts';
import { Track } from '../../engines/blit/track-record.ts';
import { historyFramesFor, Waveform } from '../../engines/blit/waveform.ts';
import type { Settings } from '../../options/oscillator.ts';
import type { EnvelopeSettings, FilterSettings, PlaySettings } from '../../options/synth.ts';
import { MAX_HISTORY, TRACK_SPAN, WAVE_STRIDE } from '../../simd/layout.ts';
import { type Lease, owners } from '../../simd/lease.ts';
import { copyWave, openOutlets, reserveDoubles } from '../../simd/memory.ts';
import { ParamLoader } from '../../simd/param-loader.ts';
import { get, getInt, isSet, scriptTasks, set, setFlag, setInt, zero } from '../../simd/portable.ts';
import { Task } from '../../simd/tasks.ts';
import { entryPoints } from './dispatch.ts';
import { EnginePool } from './engine-pool.ts';
import { Envelope, enter, Shape, Stage } from './envelope.ts';
import {
  BANK_SIZE,
  Bank,
  Control,
  envelopeOf,
  shapeOf,
  signalOf,
  stageOf,
  trackOf,
  VOICE_SIZE,
  Voice,
  voiceOf,
  voiceSlot,
} from './records.ts';
import { MIX } from './scratch.ts';

/** The least time in which a sounding note moves to a new sustain level. */
const LEAST_CHANGE_SECONDS = 0.01;

/** By `Control`. */
const KINDS = [Kind.ratio, Kind.ratio, Kind.ratio, Kind.ratio, Kind.duty, Kind.offset];
const BUFFERS = KINDS.map(() => reserveDoubles(2 * TRACK_SPAN) + MAX_HISTORY);
const LOADERS = Array.from({ length: Control.count }, () => new ParamLoader());
openOutlets(MIX);

export class VoiceBank {
  readonly at: number;
  readonly sampleRate: number;
  /** Cycles added to every voice's phase. */
  readonly phase = new Float32Array(1);
  /** What plays the voices: one of these two. */
  readonly engines: EnginePool | undefined;
  readonly source: Waveform | EnginePool;
  private readonly lease: Lease;
  private voiceCount = 0;

  constructor(sampleRate: number, settings: Settings, lease: Lease) {
    const at = lease.take(BANK_SIZE, this);
    this.at = at;
    this.sampleRate = sampleRate;
    this.lease = lease;
    set(at + Bank.sampleRate, sampleRate);
    setInt(at + Bank.sides, settings.unison.width > 0 ? 2 : 1);
    for (let i = 0; i < KINDS.length; i++)
      startTrack(trackOf(at, i), KINDS[i], BUFFERS[i], historyFramesFor(sampleRate, settings.blit));
    const isBare = settings.engine === 'blit' && settings.amplitude !== 'power' && settings.oversample === 'none';
    this.engines = isBare ? undefined : new EnginePool(at, settings, lease);
    this.source = this.engines ?? new Waveform(sampleRate, settings, lease, false);
    if (this.source instanceof Waveform) setInt(at + Bank.form, this.source.at);
  }

  /** The voices from this index on are free. */
  get busyCount(): number {
    return getInt(this.at + Bank.busyCount);
  }

  /** Makes room for so many voices. */
  grow(count: number): void {
    if (count <= this.voiceCount) return;
    for (
      let voice = this.lease.take((count - this.voiceCount) * VOICE_SIZE);
      this.voiceCount < count;
      voice += VOICE_SIZE
    ) {
      setInt(voiceSlot(this.at, this.voiceCount++), voice);
    }
    this.engines?.grow(count);
  }

  configure({ envelope, filter }: PlaySettings): void {
    this.setShape(0, envelope);
    this.setShape(1, filter?.envelope ?? envelope);
    if (filter) this.setFilter(filter);
    setFlag(this.at + Bank.hasFilter, filter !== undefined);
  }

  /** A note that sounds moves to the new sustain level. */
  private setShape(index: number, { attack, decay, sustain, release }: EnvelopeSettings): void {
    const { at, sampleRate } = this;
    const shape = shapeOf(at, index);
    const moves = sustain !== get(shape + Shape.sustain);
    set(shape + Shape.attack, attack * sampleRate);
    set(shape + Shape.decay, decay * sampleRate);
    set(shape + Shape.sustain, sustain);
    set(shape + Shape.release, release * sampleRate);
    for (let i = 0; moves && i < this.busyCount; i++) {
      const envelope = envelopeOf(voiceOf(at, i), index);
      const stage = getInt(envelope + Envelope.stage);
      if (stage === Stage.decay || stage === Stage.sustain)
        enter(envelope, Stage.decay, Math.round(LEAST_CHANGE_SECONDS * sampleRate));
    }
  }

  private setFilter({ type, Q, octaves, keyTracking }: FilterSettings): void {
    const { at } = this;
    const stage = stageOf(at);
    const damping = 1 / Q;
    // A resonance holds Q times the signal, which a band-pass output scales down by the Q of the moment.
    const kept = type === 'bandpass' ? Math.min(1, get(stage) / damping) : 1;
    for (let i = 0; i < this.busyCount; i++) {
      const voice = voiceOf(at, i);
      if (!isSet(at + Bank.hasFilter)) zero(voice + Voice.cutoff, Voice.size - Voice.cutoff);
      for (let sum = voice + Voice.sums; kept < 1 && sum < voice + Voice.size; sum++) set(sum, kept * get(sum));
    }
    const direct = type === 'highpass' ? 1 : 0;
    for (let end = stage; end < stage + 2; end++) {
      set(end, damping);
      set(end + 2, direct);
      set(end + 4, type === 'lowpass' ? 0 : type === 'bandpass' ? damping : -damping);
      set(end + 6, type === 'lowpass' ? 1 : -direct);
      set(end + 8, 1);
    }
    set(at + Bank.octaves, octaves);
    set(at + Bank.keyTracking, keyTracking);
  }

  /** Forgets the params' past, after frames that were not followed. */
  rest(): void {
    for (let i = 0; i < KINDS.length; i++) setFlag(trackOf(this.at, i) + Track.isNew, true);
  }

  beginChunk(controls: SynthControls, from: number, frames: number): void {
    this.load(Control.detune, this.engines?.takeDetune(controls.detune, from, frames) ?? controls.detune, from, frames);
    this.load(Control.wave, controls.hardSyncRatio, from, frames);
    this.load(Control.duty, controls.duty, from, frames);
    this.load(Control.phase, this.phase, from, frames);
    this.load(Control.cutoff, controls.cutoff, from, frames);
    this.load(Control.leak, controls.leak, from, frames);
    entryPoints().beginChunk(this.at, frames);
  }

  private load(control: number, values: Float32Array, from: number, frames: number): void {
    LOADERS[control].load(signalOf(this.at, control), values, from, frames);
  }

  finishChunk(outputs: readonly Float32Array[], from: number, frames: number): void {
    entryPoints().finishChunk(this.at, frames);
    for (let side = 0; side < getInt(this.at + Bank.sides); side++)
      copyWave(MIX + side * WAVE_STRIDE, outputs[side], from, frames);
  }
}

scriptTasks[Task.playEngine] = (bank, index, from, to) =>
  (owners.get(bank) as VoiceBank).engines?.play(index, from, to);
