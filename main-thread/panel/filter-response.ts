// The gain of the voices' filter at a frequency: the transfer functions of `filter-chain.ts` and `ladder.ts` in
// `worklet/dsp/synth/voice`. The ladder's holds for a wave too quiet to saturate it, and leaves out its resampling filters.
import { HIGHEST_CUTOFF, LOWEST_CUTOFF, MAX_FACTOR } from '../../worklet/dsp/limits.ts';
import { inputGainOf, outputGainOf } from '../../worklet/dsp/math/ladder-gains.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';

export type FilterPatch = Pick<Patch, 'filter' | 'slope' | 'resonance' | 'ladderResonance' | 'drive'>;

/** `ratio` is the frequency over the cutoff, both warped by the bilinear transform. */
function chainGain({ filter, slope, resonance }: FilterPatch, ratio: number): number {
  const stages = Number(slope) / 12;
  const real = 1 - ratio ** 2;
  if (filter === 'bandpass' || filter === 'notch') {
    const imaginary = ratio / resonance;
    return (Math.abs(filter === 'notch' ? real : imaginary) / Math.hypot(real, imaginary)) ** stages;
  }
  let gain = 1;
  for (let stage = 0; stage < stages; stage++) {
    // A Butterworth filter, whose sharpest stage takes the resonance.
    const butterworth = 2 * Math.sin((Math.PI * (2 * stage + 1)) / (4 * stages));
    const damping = stage > 0 ? butterworth : (butterworth * Math.SQRT1_2) / resonance;
    gain *= (filter === 'highpass' ? ratio ** 2 : 1) / Math.hypot(real, damping * ratio);
  }
  return gain;
}

/** Both frequencies are in radians for each of the ladder's own frames. */
function ladderResponse({ ladderResonance, drive }: FilterPatch, cutoff: number): (radians: number) => number {
  const inputGain = inputGainOf(drive);
  const makeUp = inputGain * outputGainOf(ladderResonance, inputGain);
  // Above 1 it sings, and the saturator holds the loop's gain at 1.
  const resonance = Math.min(1, ladderResonance);
  const turnAtCutoff = (Math.PI - 1.5 * resonance * cutoff) / 4;
  const feedback = resonance / (Math.cos(turnAtCutoff) ** 4 * Math.cos(cutoff / 2));
  return (radians) => {
    const turn = Math.atan((Math.tan(turnAtCutoff) * Math.tan(radians / 2)) / Math.tan(cutoff / 2));
    const forward = Math.cos(turn) ** 4 * Math.cos(radians / 2);
    const [loop, lag] = [feedback * forward, 4 * turn + 1.5 * radians];
    return (makeUp * forward) / Math.hypot(1 + loop * Math.cos(lag), loop * Math.sin(lag));
  };
}

/** Gives the gain in decibels by frequency in Hz. */
export function filterResponse(patch: FilterPatch, cutoffHz: number, sampleRate: number): (hz: number) => number {
  const cutoff = 2 * Math.PI * Math.max(LOWEST_CUTOFF, Math.min(HIGHEST_CUTOFF, cutoffHz / sampleRate));
  const ladder = patch.filter === 'ladder' && ladderResponse(patch, cutoff / MAX_FACTOR);
  return (hz) => {
    if (hz >= sampleRate / 2) return -Infinity;
    if (patch.filter === 'off') return 0;
    const radians = (2 * Math.PI * hz) / sampleRate;
    const gain = ladder ? ladder(radians / MAX_FACTOR) : chainGain(patch, Math.tan(radians / 2) / Math.tan(cutoff / 2));
    return 20 * Math.log10(gain);
  };
}
