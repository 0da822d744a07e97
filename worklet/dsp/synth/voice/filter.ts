// The voices' filter. Its states are those of the analog circuit, so it stays stable however fast the cutoff moves.
// Eight signals go through it at once, each in a lane.
//
// Q glides. For any other change, a second chain starts from silence and its input fades in, while the first one's
// output fades out. No mix of two types ever has the resonance of one and the gain of the other.
import { CHUNK_FRAMES, HIGHEST_CUTOFF, LOWEST_CUTOFF } from '../../limits.ts';
import { LANES, MAX_STAGES } from '../../loops/arguments.ts';
import { exponentiate, limit } from '../../loops/controls.ts';
import { filterLanes } from '../../loops/filter.ts';
import { addScaled, clear } from '../../loops/waves.ts';
import { exp2, flush, pow } from '../../math/functions.ts';
import { log2 } from '../../math/platform.ts';
import { scratchDoubles, scratchFloats } from '../../math/scratch.ts';
import { f32, f64, type i32, max, min } from '../../math/types.ts';
import { FilterChain, FilterSettings } from './filter-chain.ts';
import { Ladder, LadderMemory } from './ladder.ts';
import type { Lane } from './lane.ts';
import type { VoiceOutput } from './output.ts';
import { PARAMS } from './params.ts';
import { type Routing, Target } from './routing.ts';

/** The cutoff is worked out at knots, which are at least so many frames apart. */
const KNOT_FRAMES = 16;
/** A cutoff that moves by fewer octaves than this from knot to knot is a straight line to 0.005%. */
const STRAIGHT_OCTAVES = 0.03;

const cutoffs = scratchDoubles(LANES * (CHUNK_FRAMES / KNOT_FRAMES + 1));
const states = scratchFloats(2 * LANES * MAX_STAGES);
const fadingIn: Float32Array[] = [];
for (let lane = 0; lane < LANES; lane++) fadingIn.push(scratchFloats(CHUNK_FRAMES));

/** The voices that are filtered at once. It is scratch space. */
export class Batch {
  readonly voices: VoiceOutput[] = [];
  count: i32 = 0;

  constructor(
    /** Where each voice has left its frames, and the same waves one side after another. */
    readonly lanes: Lane[],
    readonly waves: Float32Array[],
    readonly sides: i32,
  ) {}
}

export class Filter {
  /** What it is to become. */
  readonly wanted: FilterSettings = new FilterSettings();
  wantedResonance: f64 = 0;
  wantedDrive: f64 = 0;
  wantedOctaves: f64 = 0;
  wantedKeyTracking: f64 = 0;
  /** If it is not negative, the envelope to this power moves the cutoff evenly in Hz, as in Tone. */
  exponent: f64 = -1;
  chain: FilterChain = new FilterChain(0);
  private outgoing: FilterChain = new FilterChain(1);
  /** The new chain's share at the start and at the end of the chunk. */
  private firstShare: f64 = 1;
  private lastShare: f64 = 1;
  private octaves: f64 = 0;
  private keyTracking: f64 = 0;
  /** The frames until those two are as wanted. */
  private easingFrames: i32 = 0;
  private chunkFrames: i32 = 0;
  /** Null until the patch first has one. Two chains that are both heard are never both the ladder. */
  private ladder: Ladder | null = null;

  constructor(
    private readonly sampleRate: f64,
    private readonly easeFrames: i32,
    private readonly routing: Routing,
  ) {}

  get isActive(): boolean {
    return this.chain.settings.stageCount > 0 || this.firstShare < 1;
  }

  setSweep(octaves: f64, keyTracking: f64, exponent: f64): void {
    if (octaves !== this.wantedOctaves || keyTracking !== this.wantedKeyTracking) this.easingFrames = this.easeFrames;
    this.wantedOctaves = octaves;
    this.wantedKeyTracking = keyTracking;
    this.exponent = exponent;
  }

  /** Makes what a voice needs for the wanted filter. Call it between chunks. */
  reserve(voice: VoiceOutput): void {
    if (this.ladder === null && this.wanted.isLadder) this.ladder = new Ladder(this.sampleRate);
    const ladder = this.ladder;
    while (ladder !== null && voice.ladders.length < 2) voice.ladders.push(new LadderMemory(ladder.decimator));
  }

  private turnLadder(share: f64): void {
    if (this.chain.settings.isLadder || this.outgoing.settings.isLadder)
      (this.ladder as Ladder).turn(this.wantedResonance, this.wantedDrive, share);
  }

  /** While no voice sounds, a change takes no time. */
  leap(): void {
    if (!this.chain.settings.isAkin(this.wanted) || this.chain.settings.Q !== this.wanted.Q)
      this.chain.build(this.wanted);
    this.lastShare = 1;
    this.easingFrames = 0;
    this.turnLadder(1);
  }

  /** Moves on to a chunk. Tells whether a new chain begins, for which the voices must clear their states. */
  advance(frames: i32): boolean {
    const begins = this.lastShare === 1 && !this.chain.settings.isAkin(this.wanted);
    if (begins) {
      const chain = this.outgoing;
      this.outgoing = this.chain;
      this.chain = chain;
      this.lastShare = 0;
      chain.build(this.wanted);
    }
    if (this.chain.settings.isAkin(this.wanted)) this.chain.glideTo(this.wanted.Q);
    this.turnLadder(begins && this.wanted.isLadder ? 1 : Math.min(0.5, f64(frames) / this.easeFrames));
    this.chunkFrames = frames;
    this.firstShare = this.lastShare;
    this.lastShare = Math.min(1, this.firstShare + f64(frames) / this.easeFrames);
    this.chain.advance(frames, this.easeFrames);
    this.outgoing.advance(frames, this.easeFrames);
    const left = frames < this.easingFrames ? 1 - f64(frames) / this.easingFrames : 0;
    this.octaves = this.wantedOctaves + left * (this.octaves - this.wantedOctaves);
    this.keyTracking = this.wantedKeyTracking + left * (this.keyTracking - this.wantedKeyTracking);
    this.easingFrames = max(0, this.easingFrames - frames);
    return begins;
  }

  /** Filters a batch's waves in place, and moves its filter envelopes on. */
  run(batch: Batch, from: i32, to: i32): void {
    const frames = to - from;
    const lanes = batch.count * batch.sides;
    const spacing = this.spacingFor(batch, frames);
    this.findCutoffs(batch, spacing, from, to);
    for (let lane = lanes; lane < LANES; lane++) clear(batch.waves[lane], frames);
    if (this.firstShare === 1) {
      this.runChain(this.chain, batch, batch.waves, spacing, from, to);
      return;
    }
    const slope = (this.lastShare - this.firstShare) / this.chunkFrames;
    const share = this.firstShare + slope * (from + 1);
    for (let lane = 0; lane < LANES; lane++) {
      clear(fadingIn[lane], frames);
      addScaled(fadingIn[lane], 0, batch.waves[lane], 0, frames, share, slope);
    }
    this.runChain(this.chain, batch, fadingIn, spacing, from, to);
    this.runChain(this.outgoing, batch, batch.waves, spacing, from, to);
    for (let lane = 0; lane < lanes; lane++) {
      addScaled(fadingIn[lane], 0, batch.waves[lane], 0, frames, 1 - share, -slope);
      clear(batch.waves[lane], frames);
      addScaled(batch.waves[lane], 0, fadingIn[lane], 0, frames, 1, 0);
    }
  }

  private runChain(chain: FilterChain, batch: Batch, waves: Float32Array[], spacing: i32, from: i32, to: i32): void {
    if (chain.settings.isLadder) {
      this.runLadder(batch, waves, spacing, from, to);
      return;
    }
    const stageCount = chain.settings.stageCount;
    const stereo = batch.sides - 1;
    const lanes = batch.count << stereo;
    for (let i = 0; i < 2 * LANES * stageCount; i++) {
      const lane = i & (LANES - 1);
      const voice = batch.voices[lane < lanes ? lane >> stereo : 0];
      states[i] = lane < lanes ? voice.states[voice.statesAt(chain.slot, lane & stereo) + (i >> 3)] : 0;
    }
    chain.aim(f64(from) / this.chunkFrames, f64(to) / this.chunkFrames);
    filterLanes(waves, lanes, to - from, cutoffs, spacing, chain.stages, stageCount, states);
    for (let lane = 0; lane < lanes; lane++) {
      const voice = batch.voices[lane >> stereo];
      const at = voice.statesAt(chain.slot, lane & stereo);
      for (let i = 0; i < 2 * stageCount; i++) voice.states[at + i] = f32(flush(states[i * LANES + lane]));
    }
  }

  private runLadder(batch: Batch, waves: Float32Array[], spacing: i32, from: i32, to: i32): void {
    const ladder = this.ladder as Ladder;
    const stereo = batch.sides - 1;
    const lanes = batch.count << stereo;
    const fromShare = f64(from) / this.chunkFrames;
    const toShare = f64(to) / this.chunkFrames;
    for (let lane = 0; lane < lanes; lane++) {
      const memory = batch.voices[lane >> stereo].ladders[lane & stereo];
      if (memory.isStale) ladder.begin(memory, this.firstShare === 1);
      ladder.load(lane, memory, waves[lane], to - from, fromShare, toShare);
    }
    ladder.run(lanes, to - from, cutoffs, spacing, fromShare, toShare);
    for (let lane = 0; lane < lanes; lane++)
      ladder.unload(
        lane,
        batch.voices[lane >> stereo].ladders[lane & stereo],
        waves[lane],
        to - from,
        fromShare,
        toShare,
      );
  }

  /** The frames from knot to knot that the fastest of the batch's cutoffs allows. */
  private spacingFor(batch: Batch, frames: i32): i32 {
    let spacing = PARAMS.cutoff.isStill ? CHUNK_FRAMES : KNOT_FRAMES;
    const steepest = this.exponent < 0 ? this.octaves : Math.max(1, this.exponent) * exp2(Math.abs(this.octaves));
    for (let i = 0; i < batch.count; i++) {
      const voice = batch.voices[i];
      const envelope = voice.filterEnvelope;
      if (envelope.framesLeft < frames || voice.cutoff === 0) return KNOT_FRAMES;
      if (!batch.lanes[i].signals[Target.cutoff].isStill)
        spacing = min(spacing, max(KNOT_FRAMES, this.routing.segmentFrames >> 2));
      const speed =
        Math.abs(steepest * envelope.slope) + Math.abs((this.keyTracking * (voice.lastKey - voice.firstKey)) / frames);
      while (spacing > KNOT_FRAMES && speed * spacing > STRAIGHT_OCTAVES) spacing >>= 1;
    }
    return spacing;
  }

  /** Fills `cutoffs`. A lane that is not in use takes the first one's. */
  private findCutoffs(batch: Batch, spacing: i32, from: i32, to: i32): void {
    const sides = batch.sides;
    const lanes = batch.count * sides;
    let end = LANES;
    for (let start = from; start < to; start += spacing, end += LANES) {
      const frame = min(to, start + spacing);
      for (let i = 0; i < batch.count; i++) {
        const voice = batch.voices[i];
        const key =
          voice.lastKey - (voice.cutoff === 0 ? 0 : ((voice.lastKey - voice.firstKey) * (to - frame)) / (to - from));
        voice.filterEnvelope.advance(frame - start);
        const routed = batch.lanes[i].signals[Target.cutoff].at(frame - 1);
        const octaves = this.sweepAt(voice.filterEnvelope.level) + this.keyTracking * key + routed;
        cutoffs[end + i * sides] = octaves;
        cutoffs[end + i * sides + sides - 1] = octaves;
      }
      for (let lane = lanes; lane < LANES; lane++) cutoffs[end + lane] = cutoffs[end];
      exponentiate(cutoffs, cutoffs, 1, end, end + LANES);
      limit(
        cutoffs,
        cutoffs,
        PARAMS.cutoff.at(frame - 1) / this.sampleRate,
        LOWEST_CUTOFF,
        HIGHEST_CUTOFF,
        end,
        end + LANES,
      );
    }
    for (let lane = 0; lane < LANES; lane++) {
      const before = lane < lanes ? batch.voices[lane >> (sides - 1)].cutoff : 0;
      cutoffs[lane] = before > 0 ? before : cutoffs[LANES + lane];
    }
    for (let i = 0; i < batch.count; i++) batch.voices[i].cutoff = cutoffs[end - LANES + i * sides];
  }

  /** The octaves by which the envelope moves the cutoff at a level. */
  private sweepAt(level: f64): f64 {
    if (this.exponent < 0) return this.octaves * level;
    return log2(Math.max(1e-19, 1 + (exp2(this.octaves) - 1) * pow(Math.abs(level), this.exponent)));
  }
}
