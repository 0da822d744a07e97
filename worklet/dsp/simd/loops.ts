// The leaf loops. Each exists twice: in WebAssembly SIMD in `assembly/`, and in plain TypeScript in `plain/`.
//
// Every place is an index into `f64`, except that a `wave`, `input` or `table` is one into `f32`. `a0`, `a1` and so on
// stand for the first doubles of the memory. A loop that overwrites may write up to three values too many. One that
// adds never does.

export interface Loops {
  /** `out[i] = a0 + a1 i + a2 i²`. */
  ramp(out: number, count: number): void;
  /** `out[i] = a0 left[i] + a1 right[i]`. */
  sum(out: number, left: number, right: number, count: number): void;
  /** `out[i] = a0 left[i] right[i]`, held from `a1` to `a2`. NaN becomes `a3`. */
  multiply(out: number, left: number, right: number, count: number): void;
  /** `values[i] = 2 ^ (a0 values[i])`, with the exponent held within ±128. NaN becomes 1. */
  exponentiate(values: number, count: number): void;
  /** Leaves the lowest value in `a0`, the highest in `a1`, and the largest change from one to the next in `a2`. It takes five or more. */
  survey(values: number, count: number): void;
  /** `sums[i]` is the sum of the values before `i`. */
  accumulate(sums: number, values: number, count: number): void;

  /** `wave[i] = a0 + a1 track[i]`, plus this side's size of each edge up to frame `i`. */
  line(wave: number, track: number, frames: number, edges: number, count: number, side: number): void;
  /** Adds each edge's correction, in stereo to the next wave too. It may write `width` frames, and three more, beyond either end. */
  addEdges(
    wave: number,
    table: number,
    width: number,
    frames: number,
    edges: number,
    count: number,
    sides: number,
  ): void;
  /** Adds `a3 sin(2 pi p)`, for the phase `p = a0 + a1 travel[i] + a2 offsets[i]`. */
  addSine(wave: number, travel: number, offsets: number, frames: number): void;
  /** Adds `a3`, which is not negative, times the triangle of duty `a2 duties[i]`, at the phase `a0 + a1 travel[i]`. */
  addTriangle(wave: number, travel: number, duties: number, frames: number): void;
  /** Adds `a3 + a4 i` times a cycle of `size` cubic B-spline points, a power of two, at the phase of `addSine`. */
  addTable(wave: number, travel: number, offsets: number, frames: number, table: number, size: number): void;

  /** `wave[i] = 0`. */
  clear(wave: number, frames: number): void;
  /** Adds `(a0 + a1 i) input[i]`. */
  addScaled(wave: number, input: number, frames: number): void;
  /** Adds `(a0 + a1 i) gains[i] input[i]`. */
  addProduct(wave: number, input: number, gains: number, frames: number): void;
  /** `wave[i]` is the sum of `table[k] input[stride i + k]` over `size` taps, a multiple of 8. */
  convolve(wave: number, input: number, stride: number, frames: number, table: number, size: number): void;
  /**
   * Filters `lanes` waves that lie `stride` apart, in place, through a chain of state-variable stages. `cutoffs` are in
   * cycles for each frame, lane by lane, `spacing` frames apart. For each stage, `states` holds every lane's first state and then its second.
   */
  filter(
    wave: number,
    stride: number,
    lanes: number,
    frames: number,
    cutoffs: number,
    spacing: number,
    stages: number,
    count: number,
    states: number,
  ): void;
}
