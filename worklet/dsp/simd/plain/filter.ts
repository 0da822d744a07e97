// The plain twin of `../assembly/filter.ts`: a state-variable filter with trapezoidal integrators (Zavalishin's
// topology-preserving transform), in matrix form, which halves what each frame has to wait for.
import { KNOTS, LANES, STAGE_SIZE } from '../layout.ts';
import { f32, f64 } from '../memory.ts';

export function filter(
  wave: number,
  stride: number,
  lanes: number,
  frames: number,
  cutoffs: number,
  spacing: number,
  stages: number,
  count: number,
  states: number,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    for (let i = 0; i < count; i++) {
      runStage(
        wave + stride * lane,
        frames,
        cutoffs + KNOTS * lane,
        spacing,
        stages + STAGE_SIZE * i,
        states + 2 * LANES * i + lane,
      );
    }
  }
}

function runStage(wave: number, frames: number, cutoffs: number, spacing: number, stage: number, states: number): void {
  const data = f64;
  const floats = f32;
  let first = data[states];
  let second = data[states + LANES];
  // The band-pass and low-pass signals are the means of a state's old and new values, hence the halves.
  let direct = data[stage + 2];
  let band = data[stage + 4] / 2;
  let low = data[stage + 6] / 2;
  const directRise = (data[stage + 3] - direct) / frames;
  const bandRise = (data[stage + 5] / 2 - band) / frames;
  const lowRise = (data[stage + 7] / 2 - low) / frames;
  const isLowPass = direct === 0 && band === 0 && directRise === 0 && bandRise === 0;
  const retain = data[stage + 8];
  let keep = 0;
  let cross = 0;
  let far = 0;
  for (let knot = 0, from = 0, to = 0; from < frames; knot++, from = to, to = Math.min(frames, to + spacing)) {
    const x = Math.PI * data[cutoffs + knot];
    const square = x * x;
    const g = (data[stage + 9] * x * (945 + square * (square - 105))) / (945 + square * (15 * square - 420));
    const damping = data[stage] + ((data[stage + 1] - data[stage]) * to) / frames;
    const norm = (2 * retain) / (1 + g * (g + damping));
    const share = 1 / (to - from);
    const keepRise = share * (norm - retain - keep);
    const crossRise = share * (g * norm - cross);
    const farRise = share * (g * g * norm - far);
    for (let i = wave + from; i < wave + to; i++) {
      keep += keepRise;
      cross += crossRise;
      far += farRise;
      low += lowRise;
      const error = floats[i] - second;
      const nextFirst = cross * error + keep * first;
      const nextSecond = far * error + (cross * first + second);
      let output = low * (second + nextSecond);
      if (!isLowPass) {
        direct += directRise;
        band += bandRise;
        output += direct * floats[i] + band * (first + nextFirst);
      }
      floats[i] = output;
      first = nextFirst;
      second = nextSecond;
    }
    keep = norm - retain;
    cross = g * norm;
    far = g * cross;
  }
  data[states] = first;
  data[states + LANES] = second;
}
