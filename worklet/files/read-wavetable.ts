// A WAV file as the cycles of a custom wave.
import { checkGroup, checkInteger } from '../settings/check.ts';
import { type CheckedCycles, MAX_CYCLE_LENGTH, MAX_CYCLES, MAX_SAMPLE, MIN_CYCLE_LENGTH } from '../settings/cycles.ts';
import { guessCycleLength } from './cycle-length.ts';
import { readWav } from './wav.ts';

export interface ReadWavetableOptions {
  /** Samples in a cycle, from 4 to 8,192. It overrides the file's mark, and samples after the last whole cycle are dropped. */
  cycleLength?: number;
}

function refuse(problem: string): never {
  throw new RangeError(`The file ${problem}.`);
}

/** Reads a WAV file of one cycle or of up to 256, at its own levels, for the option `periodicWave`. */
export function readWavetable(bytes: ArrayBufferLike | ArrayBufferView, options?: ReadWavetableOptions): CheckedCycles {
  const { cycleLength } = checkGroup("readWavetable's options", options, ['cycleLength']);
  if (cycleLength !== undefined) checkInteger('cycleLength', cycleLength, MIN_CYCLE_LENGTH, MAX_CYCLE_LENGTH);
  const { frames, mark, sampleAt } = readWav(bytes);
  const least = cycleLength ?? MIN_CYCLE_LENGTH;
  if (frames < least) refuse(`holds ${frames} samples, too few for a cycleLength of ${least}`);
  if (frames >= (MAX_CYCLES + 1) * MAX_CYCLE_LENGTH)
    refuse(`holds ${frames} samples, which is more than ${MAX_CYCLES} cycles at any cycleLength`);

  const samples = new Float32Array(frames);
  for (let i = 0; i < frames; i++) {
    const value = sampleAt(i);
    if (!(Math.abs(value) <= MAX_SAMPLE))
      refuse(`must hold numbers within ±${MAX_SAMPLE}, but sample ${i} is ${value}`);
    samples[i] = value;
  }

  const length =
    cycleLength ??
    mark ??
    guessCycleLength(samples) ??
    refuse(
      `shows no clear cycle in its ${frames} samples, and may be a recording. If it is a wavetable, give its cycleLength`,
    );
  if (!cycleLength && (length < MIN_CYCLE_LENGTH || length > MAX_CYCLE_LENGTH || frames % length))
    refuse(`is marked as cycles of ${length}, which cannot be right for its ${frames} samples. Give its cycleLength`);
  const count = Math.floor(frames / length);
  if (count > MAX_CYCLES)
    refuse(`must hold at most ${MAX_CYCLES} cycles, but holds ${count} at a cycleLength of ${length}`);
  return { cycles: Array.from({ length: count }, (_, i) => samples.slice(i * length, (i + 1) * length)) };
}
