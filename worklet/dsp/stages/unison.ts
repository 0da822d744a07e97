// Makes an engine from an algorithm that plays one voice. It reads the params, runs a voice for each place in the unison
// stack, silences those whose pitch is out of range, and begins them again, in phase, when it returns.

import type { Controls } from '../core/controls.ts';
import { type Engine, indexIn, isConstant } from '../core/engine.ts';
import { framesOfOneLeak } from '../core/leak.ts';
import { CHUNK_FRAMES, MAX_CYCLES, NYQUIST } from '../core/limits.ts';
import { Drive, type MonoVoice, runUp } from '../core/mono-voice.ts';
import type { Unison } from '../core/placement.ts';
import { Placement } from '../core/placement.ts';
import { WAVES, type Wave, type WaveType } from '../core/waves.ts';
import type { Settings } from '../options/oscillator.ts';
import { Pitch } from './pitch.ts';

/** A beginning costs up to a period's work, so voices that are thrown out of range again and again must wait. */
const BEGIN_FRAMES_PER_FRAME = 4;

const drive = new Drive();
const samples = new Float64Array(CHUNK_FRAMES);
const turns = new Float64Array(CHUNK_FRAMES);

class Member extends Placement {
  readonly voice: MonoVoice;
  readonly sine: MonoVoice;
  phaseCycles = 0;
  isNew = true;
  playing = false;
  /** The age before which it may not begin again. */
  restsUntil = 0;

  constructor(voice: MonoVoice, sine: MonoVoice) {
    super();
    this.voice = voice;
    this.sine = sine;
  }
}

export class UnisonStage implements Engine {
  readonly latencyFrames = 0;
  readonly futureFrames = 0;
  startOffsetFrames = 0;
  private readonly members: Member[] = [];
  private count = 0;
  private wave: Wave = WAVES.sine;
  private readonly keepsDc: boolean;
  private readonly pitch: Pitch;
  private readonly createMember: () => Member;
  private ageFrames = 0;
  private nepers = 0;
  private dullness = 0;
  private lastOffset = 0;
  private offsetMoves = false;

  /** A sine may be played by another algorithm than the other waves. */
  constructor(sampleRate: number, settings: Settings, createVoice: () => MonoVoice, createSine: () => MonoVoice) {
    this.keepsDc = settings.amplitude === 'peak';
    this.pitch = new Pitch(sampleRate);
    this.createMember = () => new Member(createVoice(), createSine());
    this.setUnison(settings.unison);
    this.setWave(settings.type);
  }

  start(): void {
    this.ageFrames = 0;
    this.nepers = 0;
    this.dullness = 0;
    for (let m = 0; m < this.count; m++) this.members[m].isNew = true;
  }

  setWave(type: WaveType): void {
    for (let m = 0; this.wave !== WAVES[type] && m < this.count; m++) this.members[m].playing = false;
    this.wave = WAVES[type];
  }

  setUnison(unison: Unison): void {
    while (this.members.length < unison.count) this.members.push(this.createMember());
    for (let m = 0; m < unison.count; m++) {
      this.members[m].place(m, unison, this.keepsDc);
      if (m >= this.count) this.members[m].isNew = true;
    }
    this.count = unison.count;
  }

  render(controls: Controls, outputs: readonly Float32Array[], from: number, to: number): void {
    for (let at = from, frames = 0; at < to; at += frames) {
      if (this.hasDied()) {
        for (let c = 0; c < outputs.length && c < 2; c++) outputs[c].fill(0, at, to);
        this.ageFrames += to - at;
        return;
      }
      frames = framesOfOneLeak(controls.leak, at, Math.min(CHUNK_FRAMES, to - at));
      this.read(controls, at, frames);
      const { nepers, dullness } = this;
      for (let m = 0; m < this.count; m++) {
        const member = this.members[m];
        drive.nepers = nepers;
        drive.dullness = dullness;
        this.play(member, frames);
        this.nepers = drive.nepers;
        this.dullness = drive.dullness;
        for (let c = 0; c < outputs.length && c < 2; c++) {
          const output = outputs[c];
          const gain = member.gains[c] * (this.keepsDc ? 1 : this.wave.nativeGain);
          if (m === 0) for (let i = 0; i < frames; i++) output[at + i] = gain * samples[i];
          else for (let i = 0; i < frames; i++) output[at + i] += gain * samples[i];
        }
      }
      this.ageFrames += frames;
    }
  }

  private hasDied(): boolean {
    for (let m = 0; m < this.count; m++) {
      const { isNew, playing, voice, sine } = this.members[m];
      if (isNew || !playing || (this.wave === WAVES.sine ? sine : voice).level > 0) return false;
    }
    return true;
  }

  private read(controls: Controls, from: number, frames: number): void {
    const { duty, phase, leak } = controls;
    const { duties } = drive;
    drive.wave = this.wave;
    drive.leakHz = leak[indexIn(leak, from)];
    this.pitch.read(controls, from, frames);
    for (let i = 0; i < frames && this.wave.trains.length > 1; i++) {
      const value = duty[indexIn(duty, from + i)];
      duties[i] = value >= 0 && value <= 1 ? value : value > 1 ? 1 : value < 0 ? 0 : 0.5;
    }
    const first = phase[indexIn(phase, from)];
    if (this.ageFrames === 0) this.lastOffset = Math.abs(first) < MAX_CYCLES ? first : 0;
    this.offsetMoves = first !== this.lastOffset || !isConstant(phase, from, frames);
    for (let i = 0; i < frames && this.offsetMoves; i++) {
      const value = phase[indexIn(phase, from + i)];
      const offset = Math.abs(value) < MAX_CYCLES ? value : 0;
      turns[i] = offset - this.lastOffset - Math.round(offset - this.lastOffset);
      this.lastOffset = offset;
    }
  }

  private play(member: Member, frames: number): void {
    const { pitch, wave } = this;
    const { steps } = drive;
    const voice = wave === WAVES.sine ? member.sine : member.voice;
    const { ratio } = member;
    const mask = pitch.moving ? -1 : 0;
    const pitchSteps = pitch.steps;
    const { offsetMoves } = this;
    const lowest = voice.lowestStep;
    const isInRange = !offsetMoves && pitch.lowest * ratio > lowest && pitch.highest * Math.max(1, ratio) < NYQUIST;
    if (isInRange && pitch.moving && ratio === 1) steps.set(pitchSteps);
    else {
      for (let i = 0; i < frames; i++) {
        const step = pitchSteps[i & mask];
        steps[i] = Math.abs(step) < 0.5 ? step * ratio : step;
      }
    }
    for (let i = 0; i < frames && offsetMoves; i++) if (Math.abs(steps[i]) < 0.5) steps[i] += turns[i];
    if (member.isNew) {
      member.isNew = false;
      member.playing = false;
      member.restsUntil = 0;
      member.phaseCycles = member.startCycles + this.lastOffset + this.startOffsetFrames * pitch.step * ratio;
      for (let i = 0; i < frames && this.offsetMoves; i++) member.phaseCycles -= turns[i];
    }
    for (let from = 0, to = 0; from < frames; from = to) {
      if (isInRange && member.playing) to = frames;
      while (to < frames && Math.abs(steps[to]) < 0.5 && Math.abs(steps[to]) >= lowest) to++;
      if (to === from || (!member.playing && this.ageFrames + from < member.restsUntil)) {
        to = from + 1;
        member.playing = false;
        samples[from] = 0;
      } else {
        if (!member.playing) this.begin(member, voice, from);
        const { level } = voice;
        if (level === 0) samples.fill(0, from, to);
        const end = level === 0 ? to : voice.render(drive, samples, from, to);
        member.playing = end === to;
        to = end;
        if (this.keepsDc && (wave === WAVES.square || wave === WAVES.impulse)) {
          const rise = (voice.level - level) / (to - from);
          for (let i = from; i < to; i++)
            samples[i] += (level + rise * (i - from)) * (wave === WAVES.square ? 2 * drive.duties[i] - 1 : steps[i]);
        }
      }
      let phase = member.phaseCycles;
      if (isInRange && to - from === frames) phase += pitch.travel * ratio;
      else for (let i = from; i < to; i++) phase += steps[i];
      member.phaseCycles = phase - Math.floor(phase);
    }
  }

  private begin(member: Member, voice: MonoVoice, frame: number): void {
    const now = this.ageFrames + frame;
    const cost = Math.min(1 / Math.abs(drive.steps[frame]), 8192) / BEGIN_FRAMES_PER_FRAME;
    // One beginning is allowed on credit, so a single interruption is never held up.
    member.restsUntil = Math.max(member.restsUntil + cost, now - 2048 + cost);
    drive.phaseCycles = member.phaseCycles;
    drive.ageFrames = now + this.startOffsetFrames;
    runUp(voice, drive, frame, voice.begin(drive, frame));
  }
}
