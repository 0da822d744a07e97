// The 'power' amplitude mode: scales an oscillator to an RMS of 0.5 at any type, duty and pitch (Stilson and Smith,
// section 4, on amplitude). The power comes from the wave's Fourier series, not from listening to the output, so it
// is right from the first frame. It is worked out for every frame and then smoothed, so modulation does not alias.
import type { Drive } from '../controls/drive.ts';
import type { Timbre } from '../engines/timbre.ts';
import { CUSTOM, SINE, TRIANGLE_MARGIN, type Wave } from '../engines/waves.ts';
import { TableChoice, type Wavetable } from '../engines/wavetable.ts';
import { RESPONSE_POINTS } from '../limits.ts';
import { FADE_WIDTH, topWeight } from '../math/fades.ts';
import { cosCycles, pow, sinCycles, TURN } from '../math/functions.ts';
import { type f64, i32, max } from '../math/types.ts';

const TARGET_RMS = 0.5;
/** A wave with almost no power, such as a pulse of no width, is raised by no more than 48. */
const LEAST_POWER = (TARGET_RMS / 48) * (TARGET_RMS / 48);
const HIGHEST_STEP = 0.42;
const SMOOTHING_SECONDS = 0.004;
/** With more partials than this, an integral stands in for their sum. */
const SUMMED_PARTIALS = 24;

/** How much of each partial an engine keeps. */
export class Response {
  /** Its squared gain from 0 to the sample rate: for waves with edges, and then for impulses. */
  readonly squares: Float64Array = new Float64Array(2 * (RESPONSE_POINTS + 1));

  constructor(
    /** The area under each of those. */
    readonly edgeBandwidth: f64,
    readonly impulseBandwidth: f64,
    /** Each partial's level against the one below. */
    readonly rolloff: f64,
    /** Whether the top partial also fades, as in the closed-form series. */
    readonly fadesTop: boolean,
  ) {}
}

const choice = new TableChoice();

export class Loudness {
  private readonly smoothing: f64;
  /** What `power` was last worked out for. */
  private step: f64 = -1;
  private duty: f64 = 0;
  private power: f64 = 0;
  /** Zero until the first frame of a note or a new wave. */
  private smoothedPower: f64 = 0;

  constructor(
    private readonly sampleRate: f64,
    private readonly response: Response,
  ) {
    this.smoothing = 1 / (SMOOTHING_SECONDS * sampleRate);
  }

  /** Has the power worked out again. Unless it `glides` there, the gain leaps. */
  renew(glides: boolean): void {
    this.step = -1;
    if (!glides) this.smoothedPower = 0;
  }

  /** Moves on to a frame, and returns its gain. */
  gainAt(drive: Drive, timbre: Timbre, frame: i32): f64 {
    // Above hearing the wave fades and then stops. Following it there would end in a burst on the way back.
    const step = Math.min(HIGHEST_STEP, Math.abs(drive.step.at(frame)));
    const duty = Math.max(TRIANGLE_MARGIN, 0.5 - Math.abs(drive.duty.at(frame) - 0.5));
    if (step !== this.step || duty !== this.duty) {
      const wave = timbre.wave;
      const power =
        wave === SINE
          ? 0.5
          : wave === CUSTOM
            ? powerOfTable(timbre.wavetable, step, this.sampleRate)
            : powerOfTrains(wave, this.response, step, duty);
      this.step = step;
      this.duty = duty;
      this.power = Math.max(power * wave.nativeGain * wave.nativeGain, LEAST_POWER);
    }
    const before = this.smoothedPower === 0 ? this.power : Math.max(this.smoothedPower, this.power / 4);
    this.smoothedPower = before + (this.power - before) * this.smoothing;
    return TARGET_RMS / Math.sqrt(this.smoothedPower);
  }
}

function powerOfTable(table: Wavetable, step: f64, sampleRate: f64): f64 {
  choice.choose(table, step, sampleRate);
  const below = table.levels[max(0, choice.level - 1)].meanSquare;
  return below + choice.share * choice.share * (table.levels[choice.level].meanSquare - below);
}

/** Partial k of one train has the power 2 weight² / (2 pi k)^(2 order). A second train combs it by 4 sin²(pi k d). */
function powerOfTrains(wave: Wave, response: Response, step: f64, duty: f64): f64 {
  const order = wave.order;
  const scale =
    wave.trains[0].weight * (order === 0 ? step : order === 1 ? 1 / TURN : 1 / (TURN * TURN * duty * (1 - duty)));
  const unit = (wave.isPaired ? 8 : 2) * scale * scale;
  // A rolloff r leaves as much power as 1 / (1 - r²) whole partials.
  const fall = response.rolloff * response.rolloff;
  const inBand = (order === 0 ? response.impulseBandwidth : response.edgeBandwidth) / Math.max(step, 1e-9);
  const partials = fall < 1 ? (1 - pow(fall, inBand)) / (1 - fall) + 0.5 : inBand;
  if (partials < SUMMED_PARTIALS) return unit * sumOfPartials(wave, response, step, duty);
  if (!wave.isPaired) return unit * (order === 0 ? partials - 0.5 : (Math.PI * Math.PI) / 6 - 1 / partials);
  const x = Math.PI * duty * partials;
  const s = x * x;
  if (order === 0) return unit * (partials / 2) * (1 - sinCycles(duty * partials) / (2 * x));
  if (order === 2) return 1.0 / 3 - 2 / (Math.PI * Math.PI * partials * (1 + s));
  // The integral of (sin u / u)² from 0 to x, within 1%.
  const area = x < 2 ? x * (1 - s * (1.0 / 9 - s * (1 / 112.5 - s / 2550))) : Math.PI / 2 - 1 / (2 * x + 0.4 / x);
  return unit * Math.PI * duty * (area - (Math.PI * duty) / 2);
}

function sumOfPartials(wave: Wave, response: Response, step: f64, duty: f64): f64 {
  const squares = response.squares;
  const turn = 2 * cosCycles(duty / 2);
  let comb = sinCycles(duty / 2);
  let sum = 0.0;
  for (let k = 1.0, before = 0.0, weight = 1.0; k * step < 1 && weight > 1e-3; k++) {
    const position = k * step * RESPONSE_POINTS + (wave.order === 0 ? RESPONSE_POINTS + 1 : 0);
    const at = i32(position);
    const top = response.fadesTop ? topWeight((0.5 - k * step) / Math.min(step, FADE_WIDTH)) : 1;
    const gain = top * top * (squares[at] + (position - at) * (squares[at + 1] - squares[at]));
    sum +=
      (weight * gain * (wave.isPaired ? comb * comb : 1)) /
      (wave.order === 0 ? 1 : wave.order === 1 ? k * k : k * k * k * k);
    const next = turn * comb - before;
    before = comb;
    comb = next;
    weight *= response.rolloff * response.rolloff;
  }
  return sum;
}
