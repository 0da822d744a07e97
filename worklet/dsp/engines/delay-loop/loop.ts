// The feedback delay loop oscillator (Nam et al.): an impulse goes around a lossless loop, and leaky integrators make
// the classic waves of it. A linear loop rings only at its own modes, so it cannot alias. The allpass disperses, so
// the upper partials are slightly out of tune and the wave's shape wanders. Valid from 8 Hz to Nyquist.
//
// A crossfade changes an impulse's area, and an integrator would turn that into rumble and thumps. So while the pitch
// moves, the line holds the wave already integrated, and hands on its differences. Together with the leaky integrators
// those make the DC blocker that the paper asks for. A string stays in that form from its pluck on.

import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { Drive } from '../../core/mono-voice.ts';
import { WAVES } from '../../core/waves.ts';
import type { LoopSettings } from '../../options/loop.ts';
import { tablesFor } from '../blit/table-cache.ts';
import { Integrators, limit } from '../integrators.ts';
import { DelayLine } from './delay-line.ts';
import { DutyTaps } from './duty-taps.ts';
import { Excitation, excitationPhases } from './excitation.ts';
import { Glide } from './glide.ts';
import type { LineMemory } from './line-memory.ts';
import { Loss } from './loss.ts';
import { Modes } from './modes.ts';

const LOWEST_HZ = 8;
/** The corner of the DC blocker for waves that are not integrated. */
const BLOCKER_HZ = 2;
/** In a longer loop the fundamental's level is right to 0.03 dB by itself. */
const UNEVEN_FRAMES = 400;
/** Dispersion scatters the partials' phases, so a steady square reaches about 3. */
const LOUDEST = 3.9;

const periods = new Float64Array(CHUNK_FRAMES);
const filling = new Float64Array(CHUNK_FRAMES);

export class Loop {
  readonly lowestStep: number;
  private readonly settings: LoopSettings;
  private readonly line: DelayLine;
  private readonly modes: Modes;
  private readonly taps: DutyTaps;
  private readonly excitation: Excitation;
  private readonly loss: Loss;
  private readonly glide: Glide;
  private readonly integrators: Integrators;
  private readonly blockerRate: number;
  /** The DC taken off a wave that is not integrated. */
  private blocked = 0;
  /** The leak that the integrators were last seated for, and the frames until they may be again. */
  private seatedCorner = 0;
  private untilSeating = 0;
  /** Frames of the run-up, during which a string loses nothing. */
  private untilPluck = 0;
  /** How far the train's phase lies ahead of the wave's. */
  private trainCycles = 0;
  private predecessor: Loop | undefined = undefined;

  constructor(sampleRate: number, settings: LoopSettings, memory: LineMemory) {
    const size = 2 ** Math.ceil(Math.log2(sampleRate / LOWEST_HZ + 64));
    this.lowestStep = (LOWEST_HZ / sampleRate) * (1 - 1e-9);
    this.blockerRate = (2 * Math.PI * BLOCKER_HZ) / sampleRate;
    this.settings = settings;
    this.line = new DelayLine(memory.take(size));
    this.modes = new Modes(this.line);
    this.taps = new DutyTaps(memory.take(size));
    this.excitation = new Excitation(tablesFor(sampleRate, { integrator: 'table' }, WAVES.sawtooth), settings.shape);
    this.loss = new Loss(sampleRate, settings);
    this.glide = new Glide(sampleRate, settings, this.line, this.excitation, this.loss, memory);
    this.integrators = new Integrators(sampleRate, false);
  }

  get isBipolar(): boolean {
    return this.line.sign < 0;
  }

  /** What a string's fundamental has lost. */
  get nepers(): number {
    return this.excitation.nepers;
  }

  /** Has `begin` take the phase and the losses of another loop, in place of the drive's. */
  inherit(predecessor: Loop | undefined): void {
    this.predecessor = predecessor;
  }

  /** As a `MonoVoice`'s. */
  begin(drive: Drive, frame: number): number {
    const { line, glide, loss, excitation, predecessor } = this;
    const { order, trains } = drive.wave;
    const step = drive.steps[frame];
    const period = 1 / Math.abs(step);
    const paired = trains.length > 1;
    // At half duty the even partials cancel, and the bipolar loop makes only the odd ones.
    const bipolar = paired && drive.duties[frame] === 0.5;
    this.trainCycles = trains[0].offset + (paired ? trains[0].dutyShare * drive.duties[frame] : 0);
    const phase =
      this.trainCycles + (predecessor ? predecessor.glide.phaseCycles - predecessor.trainCycles : drive.phaseCycles);
    // Begin with the impulse halfway along the line, clear of the allpass, and early enough to fill the duty's taps.
    const span = bipolar ? 0.5 : 1;
    const least = paired && !bipolar ? period + 4 : 0;
    const trips = (Math.sign(step) * phase - least / period) / span - 0.5;
    const runUp = Math.ceil(least + (trips - Math.floor(trips)) * span * period) | 0;
    line.sign = bipolar ? -1 : 1;
    line.reader.delayFrames = span / Math.abs(step);
    line.reader.lossFrames = 0;
    line.reader.tune(this.settings, bipolar);
    loss.tripFrames = span * period;
    loss.tripCycles = span;
    if (loss.isActive) loss.tune();
    excitation.nepers = predecessor ? predecessor.nepers : Math.max(drive.nepers, loss.wantedRate * drive.ageFrames);
    excitation.dullness = predecessor ? predecessor.excitation.dullness : drive.dullness;
    this.untilPluck = runUp;
    glide.moving = false;
    glide.refills = true;
    glide.step = step;
    glide.phaseCycles = phase - runUp * step;
    glide.markFilled();

    for (let left = line.reader.wholeFrames + 4; left > 0; left -= CHUNK_FRAMES) {
      const frames = Math.min(left, CHUNK_FRAMES);
      for (let i = 0; i < frames; i++) {
        filling[i] = step;
        excitationPhases[i] = glide.phaseCycles + (i - left) * step;
      }
      excitation.write(order, bipolar, filling, filling, 0, frames, true);
      for (let i = 0; i < frames; i++) line.samples[(line.position + i - left) & line.mask] = filling[i];
    }
    this.integrators.follow(drive);
    this.close(order, false);
    this.blocked = this.modes.offset;
    return runUp;
  }

  /** A bipolar loop plays half duty, whatever the drive's. */
  render(drive: Drive, samples: Float64Array, from: number, to: number): void {
    const { line, glide, integrators, loss } = this;
    const { steps } = drive;
    const { order, trains } = drive.wave;
    const needsPeriods = order === 0 || (trains.length > 1 && line.sign > 0);
    const isString = loss.isActive && this.untilPluck === 0;
    this.untilPluck = Math.max(0, this.untilPluck - (to - from));
    integrators.follow(drive);
    this.untilSeating = Math.max(0, this.untilSeating - (to - from));
    if (integrators.outer.corner !== this.seatedCorner && this.untilSeating === 0 && !glide.moving)
      this.seat(order, true);

    for (let at = from, end = from; at < to; at = end) {
      if (!glide.moving && (isString || steps[at] !== glide.step)) {
        this.modes.integrate(order);
        glide.start();
      }
      const wasMoving = glide.moving;
      if (wasMoving) end = glide.run(order, steps, samples, needsPeriods ? periods : undefined, at, to);
      else {
        const { step } = glide;
        for (const period = 1 / step; end < to && steps[end] === step; end++) periods[end] = period;
        line.circulate(samples, at, end);
        glide.phaseCycles += (end - at) * step;
        glide.phaseCycles -= Math.floor(glide.phaseCycles);
      }
      this.shape(drive, samples, at, end, wasMoving);
      if (wasMoving && !glide.moving) {
        line.reader.delayFrames = (line.sign < 0 ? 0.5 : 1) / Math.abs(glide.step);
        if (glide.refills) line.reader.tune(this.settings, line.sign < 0);
        this.close(order, true);
      }
    }
    if (!isString) return;
    this.excitation.nepers += (to - from) * loss.rate;
    this.excitation.dullness += (to - from) * loss.curvature;
    drive.nepers = this.excitation.nepers;
    drive.dullness = this.excitation.dullness;
  }

  /** Takes the loop's frames to the wave: less the DC, through the integrators, and past the duty's taps. */
  private shape(drive: Drive, samples: Float64Array, from: number, to: number, isMoving: boolean): void {
    const { line, blockerRate } = this;
    const { offset } = this.modes;
    const { order, trains } = drive.wave;
    if (order === 0) {
      // The loop holds unit area for each cycle. A given shape is heard at its own size.
      const isShape = this.settings.excitation === 'shape';
      let { blocked } = this;
      for (let i = from; i < to; i++) {
        blocked += isMoving ? blockerRate * (samples[i] - blocked) : (offset - blocked) / 256;
        samples[i] = (samples[i] - blocked) / (isShape ? 1 : periods[i]);
      }
      this.blocked = Math.abs(blocked - offset) < 1e-12 ? offset : blocked;
    } else for (let i = from; i < to && !isMoving; i++) samples[i] -= offset;
    this.integrators.run(order, samples, undefined, from, to);
    if (trains.length > 1 && line.sign > 0) this.taps.run(drive, periods, samples, from, to);
    limit.weight = trains[0].weight * (order === 2 && line.sign < 0 ? 4 : 1);
    limit.most = LOUDEST;
    limit.apply(samples, from, to);
  }

  /** Makes the pure loop of a line that holds the wave integrated `order` times. */
  private close(order: number, smoothly: boolean): void {
    const { line, glide, modes } = this;
    if (glide.refills && this.settings.excitation === 'impulse' && line.reader.wholeFrames < UNEVEN_FRAMES) {
      // The fundamental of the train, integrated and then differenced `order` times.
      const omega = 2 * Math.PI * glide.step;
      modes.fundamental.omega = omega;
      modes.fundamental.angle = 2 * Math.PI * (glide.phaseCycles - (1 + order / 2) * glide.step);
      modes.fundamental.amplitude =
        (line.sign < 0 ? 4 : 2) * (Math.sin(omega / 2) / Math.PI) ** order * Math.exp(-this.excitation.nepers);
      line.differentiate(order);
      modes.setFundamental();
    } else line.differentiate(order);
    this.seat(order, smoothly);
  }

  private seat(order: number, smoothly: boolean): void {
    const { integrators } = this;
    this.modes.measure(order, integrators);
    integrators.reseat(smoothly);
    this.seatedCorner = integrators.outer.corner;
    this.untilSeating = this.line.reader.wholeFrames;
  }
}
