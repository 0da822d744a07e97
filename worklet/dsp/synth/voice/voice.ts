// One voice of the synth: an engine, through the filter if there is one, times the envelope.

import type { Controls } from '../../core/controls.ts';
import { createControls } from '../../core/controls.ts';
import { CHUNK_FRAMES, type Engine, indexIn } from '../../core/engine.ts';
import { VOICE_GAIN } from '../../core/synth-controls.ts';
import type { FilterSettings } from '../../options/synth.ts';
import { ATTACK, DECAY, DONE, Envelope, RELEASE, SUSTAIN } from './envelope.ts';
import { Filter } from './filter.ts';
import type { Desk } from './shared-controls.ts';

const MIDDLE_C = 60;
/** The cutoff is renewed after moving about this many octaves, within these bounds on the frames. */
const CUTOFF_OCTAVES = 0.002;
const [FEWEST_FRAMES, MOST_FRAMES] = [8, 128];

/** Fewer frames than this are mixed one by one, as each piece redraws the edges around it. */
const SHORTEST_MIX = 16;

const frequencies = new Float32Array(CHUNK_FRAMES);
const masters = new Float32Array(CHUNK_FRAMES);

export class Voice {
  readonly engine: Engine;
  readonly envelope: Envelope;
  /** The note that was asked for, its bend, and the semitones that a glide has yet to go. */
  note = 0;
  bend = 0;
  slide = 0;
  /** When the note began, in frames. */
  startFrame = 0;
  /** Whether its key is up and only the pedal holds it. */
  isSustained = false;
  /** The frame of the chunk up to which it has been rendered. */
  cursor = 0;
  private slideFrames = 0;
  private hasSounded = false;
  private readonly desk: Desk;
  private readonly controls: Controls;
  private readonly frequency = new Float32Array(1);
  private readonly master = new Float32Array(1);
  private tunedNote = Number.NaN;
  private tunedHz = 0;
  private readonly filter = new Filter();
  private readonly filterEnvelope: Envelope;
  private untilCutoff = 0;

  constructor(desk: Desk, engine: Engine, phaseCycles: Float32Array) {
    this.desk = desk;
    this.engine = engine;
    this.controls = createControls({ phase: phaseCycles });
    this.envelope = new Envelope(desk.sampleRate, desk.settings.envelope);
    this.filterEnvelope = new Envelope(desk.sampleRate, desk.settings.envelope);
    this.refresh();
  }

  get isFree(): boolean {
    return this.envelope.stage === DONE;
  }

  /** Takes up new settings. A note that sounds moves to the new sustain level. */
  refresh(): void {
    const { envelope, filter } = this.desk.settings;
    for (const [own, settings] of [
      [this.envelope, envelope],
      [this.filterEnvelope, filter?.envelope ?? envelope],
    ] as const) {
      const moves = settings.sustain !== own.settings.sustain && (own.stage === DECAY || own.stage === SUSTAIN);
      own.settings = { ...settings, decay: Math.max(settings.decay, 0.01) };
      if (moves) own.enter(DECAY);
      own.settings = settings;
    }
    this.tunedNote = Number.NaN;
    this.untilCutoff = 0;
  }

  /** Starts from silence. Set `note`, `envelope.peak` and the engine's offset first. */
  start(): void {
    this.engine.start();
    this.tunedNote = Number.NaN;
    this.hasSounded = false;
    this.slide = 0;
    this.slideFrames = 0;
    this.envelope.level = 0;
    this.filterEnvelope.level = 0;
    for (let i = 0; i < 4; i++) this.filter.states[i] = 0;
    this.attack();
  }

  attack(): void {
    this.envelope.enter(ATTACK);
    this.filterEnvelope.enter(ATTACK);
    this.untilCutoff = 0;
  }

  release(): void {
    this.isSustained = false;
    if (this.envelope.stage >= RELEASE) return;
    this.envelope.enter(this.hasSounded ? RELEASE : DONE);
    this.filterEnvelope.enter(RELEASE);
    this.untilCutoff = 0;
  }

  /** Takes `slide` to zero over these frames. */
  glide(frames: number): void {
    this.slideFrames = frames;
    if (frames === 0) this.slide = 0;
  }

  /**
   * Renders a whole chunk if it is the commonest kind, and tells whether it was: no filter, no change, and one piece
   * of envelope. This short way saves about a tenth of a plain synth's time.
   */
  coast(frames: number): boolean {
    const { desk, controls, envelope } = this;
    const { buses } = desk;
    const isPlain = desk.isStill && controls.isUnchanged && this.cursor === 0 && envelope.framesLeft > frames;
    if (!isPlain || desk.settings.filter || this.note + this.bend !== this.tunedNote || this.slideFrames > 0)
      return false;
    this.setGain(0);
    if (!this.engine.mix?.(controls, buses, 0, frames)) return false;
    envelope.level += envelope.slope * frames;
    envelope.framesLeft -= frames;
    return true;
  }

  private setGain(frame: number): void {
    const { buses } = this.desk;
    const { level, slope } = this.envelope;
    for (let side = 0; side < buses.length; side++) {
      buses[side].gain = VOICE_GAIN * (level + slope * (1 - frame));
      buses[side].gainSlope = VOICE_GAIN * slope;
    }
  }

  renderTo(frame: number): void {
    const { desk, controls } = this;
    if (frame > this.cursor && !this.isFree) {
      controls.isUnchanged =
        desk.isStill &&
        this.note + this.bend === this.tunedNote &&
        this.slideFrames === 0 &&
        controls.frequency === this.frequency;
      if (!controls.isUnchanged) this.tune(this.cursor, frame);
      if (!desk.cutoffHolds) this.untilCutoff = 0;
      this.play(0, this.cursor, frame, desk.cutoff.values);
    }
    this.cursor = frame;
  }

  /** Renders a short fade ahead of the cursor, after which the voice is free. */
  fadeOut(): void {
    const { desk, controls, envelope } = this;
    const frame = Math.max(0, this.cursor - 1);
    if (this.hasSounded && !this.isFree) {
      controls.isUnchanged = false;
      controls.detune = desk.detune.heldAt(frame);
      controls.duty = desk.duty.heldAt(frame);
      controls.leak = desk.leak.heldAt(frame);
      if (controls.frequency.length > 1) this.hold(frame);
      envelope.stage = SUSTAIN;
      envelope.slope = -envelope.level / desk.fadeFrames;
      envelope.framesLeft = desk.fadeFrames + 1;
      for (let done = 0; done < desk.fadeFrames; done += CHUNK_FRAMES) {
        this.play(this.cursor + done, 0, Math.min(CHUNK_FRAMES, desk.fadeFrames - done), desk.cutoff.heldAt(frame));
      }
    }
    envelope.enter(DONE);
  }

  private hold(frame: number): void {
    const { controls, desk } = this;
    const ratio = desk.synced ? desk.syncRatio.heldAt(frame)[0] : 0;
    const hz = this.tunedHz * 2 ** (this.slide / 12);
    this.frequency[0] = ratio > 0 ? hz * ratio : hz;
    this.master[0] = ratio > 0 ? hz * desk.detuneRatios[frame] : 0;
    controls.frequency = this.frequency;
    controls.hardSyncFrequency = this.master;
  }

  /** Sets the engine's controls. With sync the note is the master, and the wave runs at the ratio to it. */
  private tune(from: number, to: number): void {
    const { controls, desk } = this;
    controls.detune = desk.detune.values;
    controls.duty = desk.duty.values;
    controls.leak = desk.leak.values;
    if (this.note + this.bend !== this.tunedNote) {
      this.tunedNote = this.note + this.bend;
      this.tunedHz = 440 * 2 ** ((this.tunedNote - 69) / 12);
    }
    const moves = this.slideFrames > 0 || desk.synced;
    controls.frequency = moves ? frequencies : this.frequency;
    controls.hardSyncFrequency = moves ? masters : this.master;
    this.frequency[0] = this.tunedHz;
    this.master[0] = 0;
    if (!moves) return;
    const ratios = desk.syncRatio.values;
    const rise = this.slideFrames > 0 ? -this.slide / this.slideFrames : 0;
    const growth = rise === 0 ? 1 : 2 ** (rise / 12);
    let hz = rise === 0 ? this.tunedHz : this.tunedHz * 2 ** (this.slide / 12);
    for (let i = from; i < to; i++) {
      const ratio = ratios[indexIn(ratios, i)];
      frequencies[i] = ratio > 0 ? hz * ratio : hz;
      masters[i] = ratio > 0 ? hz * desk.detuneRatios[i] : 0;
      if (i - from < this.slideFrames) hz *= growth;
    }
    this.slideFrames = Math.max(0, this.slideFrames - (to - from));
    this.slide = -rise * this.slideFrames;
  }

  /** Adds frames `from` up to `to` to the mix, `at` frames further on. */
  private play(at: number, from: number, to: number, cutoffs: Float32Array): void {
    const { envelope, filter, filterEnvelope, engine, controls } = this;
    const { oscillator, buses, settings } = this.desk;
    this.hasSounded = true;
    let isRendered = false;
    for (let start = from, end = from; start < to && !this.isFree; start = end) {
      if (settings.filter && this.untilCutoff === 0) this.renewCutoff(settings.filter, cutoffs, start);
      const filterFrames = settings.filter ? Math.min(this.untilCutoff, filterEnvelope.framesLeft) : to;
      const frames = Math.min(to - start, envelope.framesLeft, filterFrames);
      end = start + frames;
      this.setGain(start);
      if (
        isRendered ||
        settings.filter ||
        at > 0 ||
        frames < SHORTEST_MIX ||
        !engine.mix?.(controls, buses, start, end)
      ) {
        if (!isRendered) engine.render(controls, oscillator, start, to);
        isRendered = true;
        for (let side = 0; side < buses.length; side++) {
          if (settings.filter) filter.mix(side, oscillator[side], buses[side], at, start, end);
          else buses[side].add(oscillator[side], at, start, end);
        }
      }
      envelope.advance(frames);
      if (!settings.filter) continue;
      this.untilCutoff = frames === filterEnvelope.framesLeft ? 0 : this.untilCutoff - frames;
      filterEnvelope.advance(frames);
    }
  }

  private renewCutoff(settings: FilterSettings, cutoffs: Float32Array, frame: number): void {
    const { level, slope, framesLeft } = this.filterEnvelope;
    const isSwept = cutoffs.length > 1 || (this.slideFrames > 0 && settings.keyTracking !== 0);
    const steadyFrames = isSwept ? 0 : CUTOFF_OCTAVES / Math.abs(slope * settings.octaves);
    this.untilCutoff = Math.min(framesLeft, Math.max(FEWEST_FRAMES, Math.min(MOST_FRAMES, steadyFrames))) | 0;
    const key = (this.note + this.bend + this.slide - MIDDLE_C) / 12;
    const octaves = settings.octaves * (level + (slope * this.untilCutoff) / 2) + settings.keyTracking * key;
    this.filter.cutoff = (cutoffs[indexIn(cutoffs, frame)] * Math.exp(octaves * Math.LN2)) / this.desk.sampleRate;
    this.filter.tune(settings);
  }
}
