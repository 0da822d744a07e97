// What the four recursive sines of Smith and Cook share: two states, and a piecewise exponential envelope.
//
// A recursion cannot be tuned to 0 Hz. Below 0.08 Hz the voice holds its output and saves up its steps until they
// amount to the least one, so the wave moves in stairs of -100 dB.
import { CHUNK_FRAMES } from '../../limits.ts';
import { exp, flush, TURN } from '../../math/functions.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { f64, i32 } from '../../math/types.ts';
import { MonoVoice, type VoiceInput } from '../mono/mono-voice.ts';

/** The nearest that a recursion is tuned to DC and to Nyquist, in cycles for each frame. */
export const LEAST_STEP: f64 = 1e-5 / TURN;
/** FM can raise a recursion's level. Past this it begins again. */
export const LOUDEST: f64 = 2;
const SILENT = 1e-12;

const savedSteps = scratchDoubles(CHUNK_FRAMES);

/** One piece of the envelope. It begins at a level of e^-nepers, and grows if its rate is negative. */
export class DecaySpan {
  constructor(
    readonly startSeconds: f64,
    readonly nepers: f64,
    readonly nepersPerSecond: f64,
  ) {}

  levelAt(seconds: f64): f64 {
    return flush(exp(-this.nepers - this.nepersPerSecond * (seconds - this.startSeconds)));
  }
}

export abstract class RecursiveSine extends MonoVoice {
  /** The two states. `y` is the output. */
  protected x: f64 = 0;
  protected y: f64 = 0;
  /** The step that the coefficients are tuned to. */
  protected step: f64 = 0;
  /** The factor by which the level changes in each frame. */
  protected decay: f64 = 1;
  private savedStep: f64 = 0;
  private ageFrames: f64 = 0;
  private span: i32 = 0;
  private spanEndFrames: f64 = 0;

  constructor(
    private readonly sampleRate: f64,
    private readonly spans: DecaySpan[],
  ) {
    super();
  }

  /** Tunes to `step`, and sets `x` to go with a `y` that is the sine of this phase at `level`. */
  protected abstract start(phaseCycles: f64): void;

  /** Plays steps of at least `LEAST_STEP`. Returns `to`, or the frame at which the output passed `LOUDEST`. */
  protected abstract run(steps: Float64Array, samples: Float64Array, from: i32, to: i32): i32;

  protected setDecay(decay: f64): void {
    this.decay = decay;
  }

  begin(input: VoiceInput, frame: i32): void {
    this.savedStep = 0;
    this.ageFrames = input.ageFrames;
    this.span = 0;
    this.decay = this.findSpan();
    this.step = Math.abs(input.steps[frame]) < LEAST_STEP ? LEAST_STEP : input.steps[frame];
    this.start(input.phaseCycles);
  }

  render(input: VoiceInput, samples: Float64Array, from: i32, to: i32): i32 {
    const steps = input.steps;
    for (let i = from, end = from; i < to; i = end) {
      if (this.ageFrames >= this.spanEndFrames) this.changeSpan();
      const last = i + i32(Math.min(f64(to - i), Math.ceil(this.spanEndFrames - this.ageFrames)));
      const hasSaved = this.savedStep !== 0;
      savedSteps[i] = this.savedStep + steps[i];
      end = i + 1;
      if (Math.abs(savedSteps[i]) < LEAST_STEP) {
        this.savedStep = savedSteps[i];
        samples[i] = this.y;
        this.scale(this.decay);
      } else {
        this.savedStep = 0;
        if (!hasSaved) while (end < last && Math.abs(steps[end]) >= LEAST_STEP) end++;
        const reached = this.run(hasSaved ? savedSteps : steps, samples, i, end);
        if (reached < end) return reached;
      }
      this.ageFrames += f64(end - i);
    }
    if (this.decay < 1 && Math.abs(this.x) + Math.abs(this.y) < SILENT) {
      this.scale(0);
      this.level = 0;
    }
    return to;
  }

  private scale(gain: f64): void {
    this.x *= gain;
    this.y *= gain;
  }

  /** Moves on to the span that holds at this age, sets `level`, and returns the span's `decay`. */
  private findSpan(): f64 {
    const spans = this.spans;
    for (; ; this.span++) {
      const isLast = this.span + 1 === spans.length;
      this.spanEndFrames = isLast ? Infinity : spans[this.span + 1].startSeconds * this.sampleRate;
      if (isLast || this.spanEndFrames > this.ageFrames) break;
    }
    this.level = spans[this.span].levelAt(this.ageFrames / this.sampleRate);
    return exp(-spans[this.span].nepersPerSecond / this.sampleRate);
  }

  /** A span begins between two frames, so the old decay has run a little too long. This also corrects that. */
  private changeSpan(): void {
    const reached = this.spans[this.span].levelAt(this.ageFrames / this.sampleRate);
    this.setDecay(this.findSpan());
    this.scale(reached > 0 ? this.level / reached : 0);
  }
}
