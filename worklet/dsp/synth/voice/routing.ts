// A patch's routes: what its modulation comes from, and what it goes to.
import { CHUNK_FRAMES } from '../../limits.ts';
import { type f64, type i32, min } from '../../math/types.ts';
import { LfoSettings, LfoType } from './lfo.ts';

/** In the order of their names in `settings/`, and then what a route without `via` is multiplied by. */
export const enum Source {
  lfo1,
  lfo2,
  envelope,
  filterEnvelope,
  velocity,
  random,
  key,
  wheel,
  pressure,
  timbre,
  one,
  count,
}

/** In the order of their names in `settings/`, and then three that only options move. */
export const enum Target {
  cutoff,
  gain,
  pan,
  pitch,
  pitch2,
  fmIndex,
  hardSyncRatio,
  duty,
  duty2,
  level,
  level2,
  noise,
  position,
  position2,
  subLevel,
  subPitch,
  hardSyncRatio2,
  count,
}

const MAX_ROUTES = 16;
/** The frames of a segment for a source with corners, and the least for any. */
const CORNER_FRAMES = 32;
const LEAST_FRAMES = 4;
/** Over so much of its cycle, a parabola follows a sine to -80 dB. */
const SEGMENT_CYCLES = 0.03;

/** Whether a set of sources or targets, with a bit for each, has one. */
export function has(set: i32, member: i32): boolean {
  return (set & (1 << member)) !== 0;
}

export class Route {
  from: Source = Source.one;
  via: Source = Source.one;
  to: Target = Target.gain;
  amount: f64 = 0;
}

export class Routing {
  /** Each target's value before the routes add to it. */
  readonly bases: Float64Array = new Float64Array(Target.count);
  readonly routes: Route[] = [];
  routeCount: i32 = 0;
  /** The sets of sources and of targets that the routes have. */
  sources: i32 = 0;
  targets: i32 = 0;
  readonly lfos: LfoSettings[];
  /** The most frames for which one parabola may stand for the modulation. */
  segmentFrames: i32 = CHUNK_FRAMES;
  /** The same while the envelopes are slow and straight. */
  calmSegmentFrames: i32 = CHUNK_FRAMES;

  constructor(sampleRate: f64) {
    this.lfos = [new LfoSettings(0, sampleRate), new LfoSettings(1, sampleRate)];
    this.bases[Target.gain] = 1;
    for (let i = 0; i < MAX_ROUTES; i++) this.routes.push(new Route());
  }

  clearRoutes(): void {
    this.routeCount = 0;
    this.sources = 0;
    this.targets = 0;
  }

  addRoute(from: Source, via: Source, to: Target, amount: f64): void {
    const route = this.routes[this.routeCount++];
    route.from = from;
    route.via = via;
    route.to = to;
    route.amount = amount;
    this.sources |= (1 << from) | (1 << via);
    this.targets |= 1 << to;
  }

  /** Puts the free LFOs where a transport's beats have them. Tells whether any jumped. */
  locate(beats: f64): boolean {
    const hasJumped = this.lfos[0].locate(beats);
    return this.lfos[1].locate(beats) || hasJumped;
  }

  /** Call it once the routes and the LFOs are set. */
  chooseSegments(): void {
    const hasEnvelope = has(this.sources, Source.envelope) || has(this.sources, Source.filterEnvelope);
    let frames = CHUNK_FRAMES;
    for (let i = 0; i < this.lfos.length; i++) {
      const lfo = this.lfos[i];
      if (lfo.type === LfoType.none || !has(this.sources, Source.lfo1 + i)) continue;
      if (lfo.type !== LfoType.sine) frames = min(frames, CORNER_FRAMES);
      while (frames > LEAST_FRAMES && frames * lfo.step > SEGMENT_CYCLES) frames >>= 1;
    }
    this.calmSegmentFrames = frames;
    this.segmentFrames = hasEnvelope ? min(frames, CORNER_FRAMES) : frames;
  }
}
