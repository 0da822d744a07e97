// The stages of the voices' filter. Each has a damping and a mix of its input, band-pass and low-pass signals, and all
// of these glide. A stage comes and goes by gliding from or to its bare input. The shelves and the peak are those of the
// Web Audio specification, in the form of Simper's "Solving the continuous SVF equations" (Cytomic, 2013).
import type { ChainSettings } from '../../options/synth.ts';
import { getInt, set, setFlag, setInt, zero } from '../../simd/portable.ts';
import { Bank, MAX_STAGES, stageOf, sumsOf, Voice, voiceOf } from './records.ts';

const enum Mix {
  direct,
  /** In units of the damping. */
  band,
  low,
  warp,
  size,
}

const OCTAVES = MAX_STAGES * Mix.size;
const TRACKING = OCTAVES + 1;

export class FilterChain {
  private readonly bank: number;
  private readonly values = new Float64Array(TRACKING + 1);
  private readonly goals = new Float64Array(TRACKING + 1);
  private readonly dampings = new Float64Array(MAX_STAGES).fill(1);
  private readonly goalDampings = new Float64Array(MAX_STAGES).fill(1);
  private goalCount = 0;
  private framesLeft = 0;
  private isChanging = false;

  constructor(bank: number) {
    this.bank = bank;
  }

  configure(filter?: ChainSettings | null): void {
    const { bank, goals, goalDampings } = this;
    const before = getInt(bank + Bank.stageCount);
    const count = filter ? (filter.sections ?? filter.slope / 12) : 0;
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      goals.fill(0, stage * Mix.size, (stage + 1) * Mix.size);
      goals[stage * Mix.size + Mix.direct] = 1;
      goals[stage * Mix.size + Mix.warp] = 1;
      if (filter && stage < count) this.aim(filter, stage, count);
      if (stage >= before) this.dampings[stage] = goalDampings[stage];
    }
    for (let i = 0; count > before && i < getInt(bank + Bank.busyCount); i++) {
      zero(sumsOf(voiceOf(bank, i), before, 0), 4 * (count - before));
      if (before === 0) set(voiceOf(bank, i) + Voice.cutoff, 0);
    }
    if (filter) {
      goals[OCTAVES] = filter.octaves;
      goals[TRACKING] = filter.keyTracking;
      set(bank + Bank.exponent, filter.exponent ?? -1);
    }
    setInt(bank + Bank.stageCount, Math.max(before, count));
    this.goalCount = count;
    for (let i = 0; i < goals.length; i++)
      if (goals[i] !== this.values[i]) this.framesLeft = getInt(bank + Bank.easeFrames);
    this.isChanging = true;
  }

  /** A low-pass or high-pass is a Butterworth filter whose sharpest stage takes the resonance, unless it has `sections`. */
  private aim({ type, Q, sections, gain = 0 }: ChainSettings, stage: number, count: number): void {
    const { goals } = this;
    const at = stage * Mix.size;
    const lift = 10 ** (gain / 40);
    let damping = 1 / Q;
    if ((type === 'lowpass' || type === 'highpass') && !sections)
      damping = 2 * Math.sin(((2 * stage + 1) * Math.PI) / (4 * count)) * (stage > 0 ? 1 : Math.SQRT1_2 / Q);
    if (type === 'lowpass' || type === 'bandpass') {
      goals[at + Mix.direct] = 0;
      goals[at + (type === 'lowpass' ? Mix.low : Mix.band)] = 1;
    } else if (type === 'peaking') {
      damping /= lift;
      goals[at + Mix.band] = lift * lift - 1;
    } else if (type === 'lowshelf' || type === 'highshelf') {
      const isLow = type === 'lowshelf';
      damping = Math.SQRT2;
      goals[at + Mix.direct] = isLow ? 1 : lift * lift;
      goals[at + Mix.band] = isLow ? lift - 1 : (1 - lift) * lift;
      goals[at + Mix.low] = isLow ? lift * lift - 1 : 1 - lift * lift;
      goals[at + Mix.warp] = lift ** (isLow ? -0.5 : 0.5);
    } else {
      goals[at + Mix.band] = type === 'allpass' ? -2 : -1;
      goals[at + Mix.low] = type === 'highpass' ? -1 : 0;
    }
    this.goalDampings[stage] = damping;
  }

  /** While no voice sounds, a change takes no time. */
  rest(): void {
    if (!this.isChanging) return;
    this.values.set(this.goals);
    this.dampings.set(this.goalDampings);
    this.framesLeft = 0;
    this.advance(1);
  }

  /** Writes the stages for a chunk, and tells whether the next needs that too. */
  advance(frames: number): boolean {
    if (!this.isChanging) return false;
    const { bank, values, goals, dampings, goalDampings } = this;
    // The damping takes the time of a change for each neper.
    const mostRatio = Math.exp(frames / getInt(bank + Bank.easeFrames));
    this.isChanging = this.framesLeft > 0;
    if (!this.isChanging) setInt(bank + Bank.stageCount, this.goalCount);
    this.write(0);
    for (let i = 0; i < goals.length; i++)
      values[i] = frames < this.framesLeft ? values[i] + ((goals[i] - values[i]) * frames) / this.framesLeft : goals[i];
    this.framesLeft = Math.max(0, this.framesLeft - frames);
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      const before = dampings[stage];
      dampings[stage] = Math.max(before / mostRatio, Math.min(before * mostRatio, goalDampings[stage]));
      this.isChanging ||= dampings[stage] !== before;
      // A resonance holds Q times the signal, which must go as Q falls, or a band-pass would burst.
      set(stageOf(bank, stage) + 8, Math.min(1, (before / dampings[stage]) ** (2 / frames)));
      set(stageOf(bank, stage) + 9, values[stage * Mix.size + Mix.warp]);
    }
    this.write(1);
    setFlag(bank + Bank.stagesMove, this.isChanging);
    set(bank + Bank.octaves, values[OCTAVES]);
    set(bank + Bank.keyTracking, values[TRACKING]);
    return this.isChanging;
  }

  /** `end` is 0 for the start of the chunk, and 1 for its end. */
  private write(end: number): void {
    const { values, dampings } = this;
    for (let stage = 0; stage < MAX_STAGES; stage++) {
      const at = stageOf(this.bank, stage) + end;
      set(at, dampings[stage]);
      set(at + 2, values[stage * Mix.size + Mix.direct]);
      set(at + 4, values[stage * Mix.size + Mix.band] * dampings[stage]);
      set(at + 6, values[stage * Mix.size + Mix.low]);
    }
  }
}
