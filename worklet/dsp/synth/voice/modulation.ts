// Turns a voice's sources into a signal for each target. The routes are summed at the middle and the end of each
// segment, and a parabola joins the points. When a setting or a controller jumps, each target keeps its value and then
// eases to the new one, so the same code serves every knob.
import { ORIGIN, type Signal } from '../../controls/signal.ts';
import { fill, ramp } from '../../loops/controls.ts';
import { clamp, exp2, sinCycles } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { ctz, f64, type i32, max, min } from '../../math/types.ts';
import { Envelope, Shape } from './envelope.ts';
import { Lfo } from './lfo.ts';
import type { Pitch } from './pitch.ts';
import { has, type Routing, Source, Target } from './routing.ts';

const EVERY_TARGET = (1 << Target.count) - 1;
/** These two become the gains of the left and the right side. */
const SIDES = (1 << Target.gain) | (1 << Target.pan);
/** These are summed in semitones, and become ratios. */
const PITCHES = (1 << Target.pitch) | (1 << Target.pitch2) | (1 << Target.subPitch);
const LEVELS = (1 << Target.level) | (1 << Target.level2) | (1 << Target.noise) | (1 << Target.gain);

/** An envelope that moves by less than this share of its peak in a frame needs no shorter segments between its corners. */
const CALM_SLOPE = 1e-4;

/** Each target's sum of routes, and its values at the start and the middle of a segment. */
const routed = scratchDoubles(Target.count);
const starts = scratchDoubles(Target.count);
const middles = scratchDoubles(Target.count);
/** Copies of the voice's two envelopes, which run ahead of those. */
const previews: Envelope[] = [new Envelope(new Shape(1)), new Envelope(new Shape(1))];

export class Modulation {
  readonly sources: Float64Array = new Float64Array(Source.count);
  readonly lfos: Lfo[];
  /** The MIDI channel's mix: a factor on the gain that the routes give, and a term of their pan. */
  channelGain: f64 = 1;
  channelPan: f64 = 0;
  /** Whether a source or a setting has jumped since the last frames. */
  hasJumped: boolean = false;
  /** Whether the last `run` had nothing to do. */
  rests: boolean = false;
  /** Each target's last value, in the unit of a route and in that of its signal. */
  private readonly sums: Float64Array = new Float64Array(Target.count);
  private readonly values: Float64Array = new Float64Array(Target.count);
  /** What was added to each sum at the last jump to keep it where it was, and the frames until none of that is left. */
  private readonly offsets: Float64Array = new Float64Array(Target.count);
  private easingFrames: i32 = 0;
  /** The sets of targets that are easing, and that moved in the last frames. */
  private easing: i32 = 0;
  private moved: i32 = 0;

  constructor(
    private readonly routing: Routing,
    private readonly easeFrames: i32,
    private readonly pitch: Pitch,
    private readonly envelopes: Envelope[],
  ) {
    this.lfos = [new Lfo(routing.lfos[0]), new Lfo(routing.lfos[1])];
    this.sources[Source.one] = 1;
  }

  /** Works out these frames, and writes the signal of each target that moves. With `eases` off, a jump takes no time. */
  run(signals: Signal[], from: i32, to: i32, eases: boolean): void {
    const routing = this.routing;
    this.moved = 0;
    this.rests = routing.targets === 0 && this.easing === 0 && !this.hasJumped;
    if (this.rests) return;
    let segmentFrames = routing.calmSegmentFrames;
    for (let i = 0; i < 2; i++) {
      if (!has(routing.sources, Source.envelope + i)) continue;
      const envelope = this.envelopes[i];
      const isCalm = envelope.framesLeft > to - from && Math.abs(envelope.slope) <= CALM_SLOPE * envelope.peak;
      if (!isCalm || this.easing !== 0 || this.hasJumped) segmentFrames = routing.segmentFrames;
      previews[i].copy(envelope);
    }
    if (this.hasJumped) this.takeJump(eases);
    let targets = routing.targets | this.easing;
    if ((targets & SIDES) !== 0) targets |= SIDES;
    for (let start = from, frames = 0; start < to && targets !== 0; start += frames) {
      const left = this.easingFrames - (start - from);
      frames = min(segmentFrames, left > 0 ? min(left, to - start) : to - start);
      const half = max(1, frames >> 1);
      this.stepTo(targets, starts, half, start - from + half);
      this.stepTo(targets, middles, frames - half, start - from + frames);
      for (let rest = targets; rest !== 0; rest &= rest - 1)
        this.drawSegment(ctz(rest), signals, from, to, start, frames);
    }
    this.easingFrames = max(0, this.easingFrames - (to - from));
    if (this.easingFrames === 0) this.easing = 0;
  }

  /** After `run`, with the same signals. */
  signalOf(target: Target, signals: Signal[]): Signal {
    const signal = signals[target];
    if (!has(this.moved, target)) signal.hold(this.values[target]);
    return signal;
  }

  private takeJump(eases: boolean): void {
    this.sumRoutes(EVERY_TARGET, 0, 0);
    this.easing = 0;
    for (let target = 0; target < Target.count; target++) {
      this.offsets[target] = eases ? this.sums[target] - routed[target] : 0;
      if (this.offsets[target] !== 0) this.easing |= 1 << target;
    }
    this.hasJumped = false;
    this.easingFrames = this.easing !== 0 ? this.easeFrames : 0;
    if (!eases) this.map(EVERY_TARGET, 0);
  }

  /** Saves the targets' values, and moves them on by so many frames, to `elapsed` frames after `from`. */
  private stepTo(targets: i32, saved: Float64Array, frames: i32, elapsed: i32): void {
    for (let rest = targets; rest !== 0; rest &= rest - 1) saved[ctz(rest)] = this.values[ctz(rest)];
    this.sumRoutes(targets, frames, elapsed);
    this.map(targets, elapsed);
  }

  private sumRoutes(targets: i32, frames: i32, elapsed: i32): void {
    const routing = this.routing;
    const sources = this.sources;
    if (has(routing.sources, Source.key)) sources[Source.key] = this.pitch.keyAfter(elapsed);
    for (let i = 0; i < 2; i++) {
      if (has(routing.sources, Source.lfo1 + i)) sources[Source.lfo1 + i] = this.lfos[i].advance(frames);
      if (!has(routing.sources, Source.envelope + i)) continue;
      const envelope = previews[i];
      envelope.advance(frames);
      sources[Source.envelope + i] =
        envelope.peak > 0 ? Math.min(1, (envelope.level + envelope.slope) / envelope.peak) : 0;
    }
    for (let rest = targets; rest !== 0; rest &= rest - 1) routed[ctz(rest)] = routing.bases[ctz(rest)];
    for (let i = 0; i < routing.routeCount; i++) {
      const route = routing.routes[i];
      routed[route.to] += route.amount * (sources[route.from] * sources[route.via]);
    }
    if (!has(targets, Target.pan)) return;
    routed[Target.gain] *= this.channelGain;
    routed[Target.pan] += this.channelPan;
  }

  /** Makes the targets' values of their sums. */
  private map(targets: i32, elapsed: i32): void {
    const values = this.values;
    const share = f64(max(0, this.easingFrames - elapsed)) / this.easeFrames;
    for (let rest = targets; rest !== 0; rest &= rest - 1) {
      const target = ctz(rest);
      const sum = routed[target] + share * this.offsets[target];
      this.sums[target] = sum;
      values[target] = has(PITCHES, target) ? exp2(clamp(sum / 12, -20, 20)) : has(LEVELS, target) && sum < 0 ? 0 : sum;
    }
    if (!has(targets, Target.pan)) return;
    const gain = values[Target.gain];
    const pan = clamp(values[Target.pan], -1, 1);
    values[Target.gain] = pan === 0 ? gain : gain * Math.SQRT2 * sinCycles((1 - pan) / 8);
    values[Target.pan] = pan === 0 ? gain : gain * Math.SQRT2 * sinCycles((1 + pan) / 8);
  }

  /** Joins a target's three points. Its signal gets frames only once it moves. */
  private drawSegment(target: Target, signals: Signal[], from: i32, to: i32, start: i32, frames: i32): void {
    const signal = signals[target];
    const first = starts[target];
    const half = max(1, frames >> 1);
    const early = (middles[target] - first) / half;
    const whole = (this.values[target] - first) / frames;
    if (!has(this.moved, target)) {
      if (early === 0 && whole === 0) return;
      fill(signal.open(from, to), ORIGIN + from, ORIGIN + start, first);
      this.moved |= 1 << target;
    }
    const bend = frames > 1 ? (whole - early) / (frames - half) : 0.0;
    ramp(signal.values, ORIGIN + start, ORIGIN + start + frames, first, whole - bend * frames, bend);
  }
}
