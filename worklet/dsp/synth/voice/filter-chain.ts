// The stages of the voices' filter. Each has a damping, and a mix of its input, band-pass and low-pass signals. The
// shelves and the peak are those of the Web Audio specification, in the form of Simper's "Solving the continuous SVF
// equations" (Cytomic, 2013).
import { FilterStage, MAX_STAGES } from '../../loops/arguments.ts';
import { clamp, exp, pow, sinCycles } from '../../math/functions.ts';
import { f64, type i32 } from '../../math/types.ts';

/** In the order of their names in `bridge/patch.ts`. Those from the all-pass to the shelves are Tone's. */
export const enum FilterType {
  lowpass,
  bandpass,
  highpass,
  notch,
  allpass,
  peaking,
  lowshelf,
  highshelf,
  /** It has no stages here: see `ladder.ts`. */
  ladder,
}

export class FilterSettings {
  type: FilterType = FilterType.lowpass;
  /** 0 for no filter. */
  stageCount: i32 = 0;
  /** Whether all stages are equal, as in Tone. If not, a low-pass or high-pass is a Butterworth filter. */
  hasEqualStages: boolean = false;
  gainDecibels: f64 = 0;
  Q: f64 = 1;

  get isLadder(): boolean {
    return this.stageCount > 0 && this.type === FilterType.ladder;
  }

  /** Whether they differ in no more than Q, which can glide. */
  isAkin(other: FilterSettings): boolean {
    if (this.stageCount === 0 || other.stageCount === 0) return this.stageCount === other.stageCount;
    const isSameKind = this.type === other.type && this.hasEqualStages === other.hasEqualStages;
    return isSameKind && this.stageCount === other.stageCount && this.gainDecibels === other.gainDecibels;
  }

  /** What the shelves and the peak call A. */
  get lift(): f64 {
    return pow(10, this.gainDecibels / 40);
  }

  /** The sharpest stage of a Butterworth filter takes the resonance. */
  dampingOf(index: i32): f64 {
    const type = this.type;
    if (type >= FilterType.lowshelf) return Math.SQRT2;
    if (type === FilterType.peaking) return 1 / (this.Q * this.lift);
    if (this.hasEqualStages || (type !== FilterType.lowpass && type !== FilterType.highpass)) return 1 / this.Q;
    return 2 * sinCycles(f64(2 * index + 1) / (8 * this.stageCount)) * (index > 0 ? 1 : Math.SQRT1_2 / this.Q);
  }
}

function setMix(stage: FilterStage, direct: f64, band: f64, low: f64, warp: f64): void {
  stage.direct = direct;
  stage.band = band;
  stage.low = low;
  stage.warp = warp;
}

export class FilterChain {
  readonly settings: FilterSettings = new FilterSettings();
  readonly stages: FilterStage[] = [];
  /** Each stage's damping at the start and the end of the chunk. */
  private readonly starts: Float64Array = new Float64Array(MAX_STAGES);
  private readonly ends: Float64Array = new Float64Array(MAX_STAGES);
  private isGliding: boolean = false;

  constructor(
    /** Which of a voice's two sets of states it uses. */
    readonly slot: i32,
  ) {
    for (let i = 0; i < MAX_STAGES; i++) this.stages.push(new FilterStage());
  }

  /** Takes up settings at once. */
  build(wanted: FilterSettings): void {
    const settings = this.settings;
    const type = wanted.type;
    const lift = wanted.lift;
    settings.type = type;
    settings.stageCount = wanted.stageCount;
    settings.hasEqualStages = wanted.hasEqualStages;
    settings.gainDecibels = wanted.gainDecibels;
    settings.Q = wanted.Q;
    for (let i = 0; i < wanted.stageCount; i++) {
      const stage = this.stages[i];
      if (type === FilterType.lowpass) setMix(stage, 0, 0, 1, 1);
      else if (type === FilterType.bandpass) setMix(stage, 0, 1, 0, 1);
      else if (type === FilterType.highpass) setMix(stage, 1, -1, -1, 1);
      else if (type === FilterType.notch) setMix(stage, 1, -1, 0, 1);
      else if (type === FilterType.allpass) setMix(stage, 1, -2, 0, 1);
      else if (type === FilterType.peaking) setMix(stage, 1, lift * lift - 1, 0, 1);
      else if (type === FilterType.lowshelf) setMix(stage, 1, lift - 1, lift * lift - 1, 1 / Math.sqrt(lift));
      else setMix(stage, lift * lift, (1 - lift) * lift, 1 - lift * lift, Math.sqrt(lift));
      this.ends[i] = wanted.dampingOf(i);
    }
    this.isGliding = true;
  }

  glideTo(Q: f64): void {
    if (Q !== this.settings.Q) this.isGliding = true;
    this.settings.Q = Q;
  }

  /** Moves the dampings on by a chunk. Each takes the time of a change for each neper. */
  advance(frames: i32, easeFrames: i32): void {
    if (!this.isGliding) return;
    const mostRatio = exp(f64(frames) / easeFrames);
    this.isGliding = false;
    for (let i = 0; i < this.settings.stageCount; i++) {
      const before = this.ends[i];
      const after = clamp(this.settings.dampingOf(i), before / mostRatio, before * mostRatio);
      this.starts[i] = before;
      this.ends[i] = after;
      // A resonance holds Q times the signal, which must go as Q falls, or a band-pass would burst.
      this.stages[i].retain = after > before ? pow(before / after, 2.0 / frames) : 1;
      if (after !== before) this.isGliding = true;
    }
  }

  /** Readies the stages for the frames between two shares of the chunk. */
  aim(fromShare: f64, toShare: f64): void {
    for (let i = 0; i < this.settings.stageCount; i++) {
      const rise = this.ends[i] - this.starts[i];
      this.stages[i].firstDamping = this.starts[i] + fromShare * rise;
      this.stages[i].lastDamping = this.starts[i] + toShare * rise;
    }
  }
}
