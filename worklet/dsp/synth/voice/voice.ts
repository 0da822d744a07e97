// One voice of the synth, as the keyboard handles it. An event renders only the voice that it touches, and only up to
// its own frame.
import { scramble, toBipolar } from '../../math/random.ts';
import { type f64, i32, max } from '../../math/types.ts';
import { type Envelope, type Shape, Stage } from './envelope.ts';
import { Modulation } from './modulation.ts';
import { VoiceOutput } from './output.ts';
import type { Patch } from './patch.ts';
import { Pitch } from './pitch.ts';
import { has, Source, Target } from './routing.ts';
import { Sources } from './sources.ts';
import { Touch } from './touch.ts';

/** Below this share of its peak, a note has died away. */
const FAINT = 0.03;

function finishInstantAttack(envelope: Envelope, shape: Shape): void {
  if (envelope.stage === Stage.attack && shape.attack < 1) envelope.advance(1);
}

export class Voice {
  /** When the note began, in frames. */
  startFrame: f64 = 0;
  /** The key that it plays, by which events find it. The tuning gives that a pitch. */
  note: f64 = 0;
  /** The note's handle and its MIDI channel. */
  id: f64 = 0;
  channel: i32 = 0;
  /** The note's own touch, without its channel's. */
  readonly touch: Touch = new Touch();
  /** Whether its key is up and only a pedal holds it, and whether the sostenuto has caught it. */
  isSustained: boolean = false;
  isCaught: boolean = false;
  /** Whether it was stolen, and so no longer counts as a note. */
  isFading: boolean = false;
  readonly output: VoiceOutput;
  readonly sources: Sources;
  readonly pitch: Pitch;
  private readonly modulation: Modulation;
  /** The frame of the chunk up to which it has been rendered. */
  private cursor: i32 = 0;
  private hasSounded: boolean = false;
  /** Whether the note that it last took up was sounding in it already. */
  private isRestruck: boolean = false;
  /** For random start phases. A voice that is struck again while it sounds keeps it, as its waves run on. */
  private phaseSeed: i32 = 0;

  constructor(
    private readonly patch: Patch,
    private readonly index: i32,
  ) {
    const output = new VoiceOutput(patch.shapes);
    const pitch = new Pitch(patch.sampleRate);
    const modulation = new Modulation(patch.routing, patch.easeFrames, pitch, [output.envelope, output.filterEnvelope]);
    this.output = output;
    this.pitch = pitch;
    this.modulation = modulation;
    this.sources = new Sources(patch, pitch, modulation);
  }

  get stage(): Stage {
    return this.output.envelope.stage;
  }

  get isFree(): boolean {
    return this.stage === Stage.done;
  }

  get level(): f64 {
    return this.output.envelope.level;
  }

  /** Whether it is releasing, or holds at zero. */
  get isOver(): boolean {
    return this.stage === Stage.release || (this.level === 0 && this.output.envelope.slope === 0);
  }

  get isHeard(): boolean {
    return this.stage === Stage.attack || (!this.isFree && this.level > FAINT * this.output.envelope.peak);
  }

  /** Starts from silence, `offsetFrames` before its cursor. `moveTo` and `strike` follow. */
  start(offsetFrames: f64): void {
    this.output.clear();
    this.sources.start(offsetFrames);
    this.hasSounded = false;
    this.isCaught = false;
    this.patch.busyCount = max(this.index + 1, this.patch.busyCount);
  }

  /** Takes up a note and its channel's touch. It glides there from a voice, which may be itself, over so many frames. */
  moveTo(note: f64, tuned: f64, shared: Touch, origin: Voice, glideFrames: i32): void {
    this.isRestruck = note === this.note && this.level > 0 && this.stage !== Stage.release;
    this.note = note;
    this.pitch.moveTo(tuned, this.touch.bend + shared.bend, origin.pitch, glideFrames);
    this.isSustained = false;
    this.feel(shared, this.cursor);
    this.modulation.hasJumped = true;
  }

  /** Begins the attack from the present level. `seed` tells this note from all others. */
  strike(velocity: f64, seed: i32): void {
    const modulation = this.modulation;
    const noteSeed = scramble(seed) | 1;
    this.isFading = false;
    if (!this.hasSounded) this.phaseSeed = noteSeed;
    this.sources.noise.state = noteSeed;
    modulation.sources[Source.random] = toBipolar(scramble(~seed));
    this.output.envelope.strike(velocity, this.isRestruck);
    modulation.sources[Source.velocity] = this.output.envelope.peak;
    modulation.hasJumped = true;
    for (let i = 0; i < modulation.lfos.length; i++) modulation.lfos[i].start(this.cursor, noteSeed);
    this.output.filterEnvelope.enter(Stage.attack);
  }

  /** A note of no length is released from its peak if its attack takes no time. With no level, it is free at once. */
  release(): void {
    this.isSustained = false;
    this.isCaught = false;
    if (this.stage === Stage.release || this.isFree) return;
    finishInstantAttack(this.output.envelope, this.patch.shapes[0]);
    finishInstantAttack(this.output.filterEnvelope, this.patch.shapes[1]);
    this.output.envelope.enter(this.hasSounded || this.level > 0 ? Stage.release : Stage.done);
    this.output.filterEnvelope.enter(Stage.release);
  }

  /** Ends in a straight line, within so many milliseconds. */
  fadeOut(milliseconds: f64): void {
    const envelope = this.output.envelope;
    const frames = i32((milliseconds * this.patch.sampleRate) / 1000 + 0.5);
    const isOnItsWay = this.isFading && envelope.framesLeft <= frames;
    this.isSustained = false;
    this.isFading = true;
    if (isOnItsWay || this.isFree) return;
    if (this.hasSounded) envelope.fadeOut(frames);
    else envelope.enter(Stage.done);
  }

  /** Takes up its own touch and its channel's, from a frame of the chunk on. */
  feel(shared: Touch, frame: i32): void {
    const touch = this.touch;
    const bend = touch.bend + shared.bend;
    if (bend !== this.pitch.bend) {
      if (this.pitch.bendFrame > this.cursor) this.renderTo(frame);
      this.pitch.bendTo(bend, frame);
      if (has(this.patch.routing.sources, Source.key)) this.modulation.hasJumped = true;
    }
    this.setSource(Source.pressure, Math.max(touch.pressure, shared.pressure), frame);
    this.setSource(Source.timbre, Math.max(touch.timbre, shared.timbre), frame);
    this.setSource(Source.wheel, Math.max(touch.wheel, shared.wheel), frame);
    this.setMix(touch.gain * shared.gain, this.patch.mixer.outputs > 1 ? touch.pan + shared.pan : 0, frame);
  }

  private setMix(gain: f64, pan: f64, frame: i32): void {
    const modulation = this.modulation;
    if (gain === modulation.channelGain && pan === modulation.channelPan) return;
    this.renderTo(frame);
    modulation.channelGain = gain;
    modulation.channelPan = pan;
    modulation.hasJumped = true;
  }

  private setSource(source: Source, value: f64, frame: i32): void {
    if (value !== this.modulation.sources[source] && has(this.patch.routing.sources, source)) {
      this.renderTo(frame);
      this.modulation.hasJumped = true;
    }
    this.modulation.sources[source] = value;
  }

  /** Call it between chunks. A note that sounds eases to what has changed. */
  followPatch(): void {
    this.modulation.hasJumped = true;
    for (let i = 0; i < this.modulation.lfos.length; i++) this.modulation.lfos[i].rejoin();
    this.output.envelope.followShape();
    this.output.filterEnvelope.followShape();
  }

  /** Renders up to an event that is about to change the voice. */
  renderTo(frame: i32): void {
    this.play(frame);
    this.patch.mixer.flush();
  }

  /** Plays the rest of a chunk. It may then wait in the mixer. */
  finishChunk(frames: i32): void {
    if (this.isFree) this.sources.stop();
    else this.play(frames);
    this.cursor = 0;
    this.pitch.bendFrame = 0;
  }

  private play(to: i32): void {
    const from = this.cursor;
    this.cursor = to;
    if (to <= from || this.isFree) return;
    const output = this.output;
    const lane = this.patch.mixer.openLane(from, to);
    this.modulation.run(lane.signals, from, to, this.hasSounded);
    // The mixer reads these three.
    for (let target = 0; target < Target.pitch; target++) this.modulation.signalOf(target, lane.signals);
    this.patch.layers[0].seed = this.phaseSeed;
    this.patch.layers[1].seed = ~this.phaseSeed;
    this.sources.play(lane, from, to);
    output.firstKey = output.lastKey;
    output.lastKey = this.pitch.keyAfter(0);
    this.hasSounded = true;
    this.patch.mixer.admit(output);
  }
}
