// Makes an engine of an algorithm that plays one voice. It runs a voice for each slot of the unison stack, silences
// those whose pitch is out of range, and begins them again, in phase, when it returns.
//
// Such a voice cannot go back. So where spans overlap, the engine keeps the end of each for the start of the next.
import type { Drive } from '../../controls/drive.ts';
import { ORIGIN, Signal } from '../../controls/signal.ts';
import { CHUNK_FRAMES, NYQUIST } from '../../limits.ts';
import type { Bus } from '../../loops/arguments.ts';
import { copy, limit } from '../../loops/controls.ts';
import { addDoubles, addScaled, clear } from '../../loops/waves.ts';
import { fraction, wrap } from '../../math/functions.ts';
import { uninitializedFloats } from '../../math/platform.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, type i32, min } from '../../math/types.ts';
import { Engine, EngineMaker, type Span } from '../engine.ts';
import type { Timbre } from '../timbre.ts';
import type { UnisonSlot } from '../unison.ts';
import { IMPULSE, SINE, SQUARE } from '../waves.ts';
import { type MonoVoice, VoiceInput, type VoiceMaker } from './mono-voice.ts';

/** A beginning costs up to a period's work, so voices that are thrown out of range again and again must wait. */
const BEGIN_FRAMES_PER_FRAME = 4;
const BEGIN_CREDIT_FRAMES = 2048;

const input = new VoiceInput();
const samples = scratchDoubles(CHUNK_FRAMES);
const step = new Signal();

/** Sets an array to some frames of a signal, times a factor and held within bounds. */
function read(out: Float64Array, signal: Signal, from: i32, frames: i32, factor: f64, low: f64, high: f64): void {
  copy(out, 0, signal.values, ORIGIN + from, (frames + 3) & ~3);
  limit(out, out, signal.scale * factor, low, high, 0, frames);
}

/** What plays one slot. */
class Player {
  isPlaying: boolean = false;
  /** The age before which it may not begin again. */
  waitsUntil: f64 = 0;

  constructor(
    readonly voice: MonoVoice,
    readonly sine: MonoVoice,
  ) {}
}

class MonoEngine extends Engine {
  private readonly players: Player[] = [];
  /** The last span's overlap with the next, for each side. */
  private readonly overlap: Float32Array;
  /** The frames that it has played since its start. */
  private playedFrames: f64 = 0;
  /** What a string has lost since its pluck. */
  private nepers: f64 = 0;
  private dullness: f64 = 0;

  constructor(
    private readonly voices: VoiceMaker,
    private readonly sines: VoiceMaker,
    /** Its own rate, raised or not. */
    private readonly sampleRate: f64,
    keepsDc: boolean,
    private readonly overlapFrames: i32,
  ) {
    super(keepsDc);
    this.overlap = uninitializedFloats(2 * overlapFrames + 4);
    this.makesImpulses = voices.makesImpulses;
  }

  override reserve(count: i32): void {
    super.reserve(count);
    while (this.players.length < count) {
      const sine = this.sines.createVoice(this.sampleRate);
      this.players.push(new Player(this.voices === this.sines ? sine : this.voices.createVoice(this.sampleRate), sine));
    }
  }

  override start(offsetFrames: f64): void {
    super.start(offsetFrames);
    this.playedFrames = 0;
    this.nepers = 0;
    this.dullness = 0;
  }

  override change(timbre: Timbre): void {
    for (let i = 0; timbre.wave !== this.timbre.wave && i < timbre.count; i++) this.players[i].isPlaying = false;
    super.change(timbre);
  }

  override inherit(other: Engine): void {
    super.inherit(other);
    if (!(other instanceof MonoEngine)) return;
    this.nepers = (other as MonoEngine).nepers;
    this.dullness = (other as MonoEngine).dullness;
  }

  render(drive: Drive, span: Span, out: Bus): void {
    const isFirst = this.playedFrames === 0;
    const start = isFirst ? span.from : span.first + this.overlapFrames;
    const marginFrames = (span.end - span.to) / span.factor;
    step.setClamped(drive.step, -0.5, 0.5, span.first - 2, span.end + 2);
    for (let i = isFirst ? 0 : this.firstNewSlot; i < this.timbre.count; i++) {
      this.players[i].isPlaying = false;
      this.players[i].waitsUntil = 0;
    }
    if (this.isUnsettled) this.seatSlots(drive, span, isFirst ? 0 : -marginFrames);
    this.anchorFrames = -marginFrames;
    for (let side = 0; side < span.sides; side++) {
      clear(out.side(side), span.frames);
      if (!isFirst) addScaled(out.side(side), 0, this.overlap, side * this.overlapFrames, this.overlapFrames, 1, 0);
    }
    for (let from = start; from < span.end; from += CHUNK_FRAMES) {
      const frames = min(CHUNK_FRAMES, span.end - from);
      if (!this.hasDied) this.play(drive, span, out, from, frames);
      this.playedFrames += frames;
    }
    for (let i = 0, at = span.to - span.from; i < this.overlapFrames; i++) {
      this.overlap[i] = out.left[at + i];
      this.overlap[this.overlapFrames + i] = out.side(span.sides - 1)[at + i];
    }
  }

  private voiceOf(player: Player): MonoVoice {
    return this.timbre.wave === SINE ? player.sine : player.voice;
  }

  private get hasDied(): boolean {
    for (let i = 0; i < this.timbre.count; i++) {
      if (!this.players[i].isPlaying || this.voiceOf(this.players[i]).level > 0) return false;
    }
    return true;
  }

  private play(drive: Drive, span: Span, out: Bus, from: i32, frames: i32): void {
    const nepers = this.nepers;
    const dullness = this.dullness;
    input.wave = this.timbre.wave;
    input.leakCorner = drive.leakHz / this.sampleRate;
    if (input.wave.isPaired) read(input.duties, drive.duty, from, frames, 1, 0, 1);
    for (let i = 0; i < this.timbre.count; i++) {
      const slot = this.slots[i];
      input.nepers = nepers;
      input.dullness = dullness;
      this.playSlot(drive.phase, slot, this.players[i], span.factor, from, frames);
      slot.phaseCycles = fraction(slot.phaseCycles + slot.ratio * step.travel(from, from + frames));
      for (let side = 0; side < span.sides; side++)
        addDoubles(out.side(side), from - span.first, samples, 0, frames, this.gain * slot.gainOf(side));
    }
    this.nepers = input.nepers;
    this.dullness = input.dullness;
  }

  /** Fills `samples`, in stretches over which the pitch is in range. */
  private playSlot(phase: Signal, slot: UnisonSlot, player: Player, factor: i32, start: i32, frames: i32): void {
    const steps = input.steps;
    const voice = this.voiceOf(player);
    const isInRange =
      phase.isStill && step.lowest * slot.ratio > voice.lowestStep && step.highest * Math.max(1, slot.ratio) < NYQUIST;
    read(steps, step, start, frames, slot.ratio, -0.5, 0.5);
    for (let i = 0; !isInRange && i < frames; i++) {
      if (Math.abs(step.at(start + i)) >= NYQUIST) steps[i] = 0.5;
      else if (Math.abs(steps[i]) < 0.5) steps[i] += wrap(phase.at(start + i) - phase.at(start + i - 1));
    }
    for (let from = 0, to = 0; from < frames; from = to) {
      if (isInRange) to = frames;
      while (to < frames && Math.abs(steps[to]) < 0.5 && Math.abs(steps[to]) >= voice.lowestStep) to++;
      const now = this.playedFrames + from;
      if (to === from || (!player.isPlaying && now < player.waitsUntil)) {
        to = from + 1;
        player.isPlaying = false;
        samples[from] = 0;
        continue;
      }
      if (!player.isPlaying) {
        const cost = Math.min(1 / Math.abs(steps[from]), 8192) / BEGIN_FRAMES_PER_FRAME;
        // One beginning is allowed on credit, so a single interruption is never held up.
        player.waitsUntil = Math.max(player.waitsUntil, now - BEGIN_CREDIT_FRAMES) + cost;
        input.phaseCycles = fraction(
          slot.phaseCycles + slot.ratio * step.travel(start, start + from) + phase.at(start + from - 1),
        );
        input.ageFrames = now + factor * this.startOffsetFrames;
        voice.begin(input, from);
      }
      const end = this.renderVoice(voice, from, to);
      player.isPlaying = end === to;
      to = end;
    }
  }

  /** A voice has no DC, so where that is wanted it is put back, as far as the wave has not died away. */
  private renderVoice(voice: MonoVoice, from: i32, to: i32): i32 {
    const level = voice.level;
    if (level === 0) samples.fill(0, from, to);
    const end = level === 0 ? to : voice.render(input, samples, from, to);
    if (!this.keepsDc || (input.wave !== SQUARE && input.wave !== IMPULSE)) return end;
    const rise = (voice.level - level) / (end - from);
    for (let i = from; i < end; i++)
      samples[i] += (level + rise * (i - from)) * (input.wave === SQUARE ? 2 * input.duties[i] - 1 : input.steps[i]);
    return end;
  }
}

export class MonoMaker extends EngineMaker {
  constructor(
    private readonly voices: VoiceMaker,
    /** A train of impulses cannot make a sine, so another algorithm plays that. */
    private readonly sines: VoiceMaker,
  ) {
    super();
  }

  createEngine(sampleRate: f64, keepsDc: boolean, factor: i32, marginFrames: i32): Engine {
    const engine = new MonoEngine(this.voices, this.sines, factor * sampleRate, keepsDc, 2 * factor * marginFrames);
    engine.reachFrames = marginFrames + 2;
    return engine;
  }
}
