// What fills the loop: an impulse or a given shape, band-limited so that it can fall between frames. Either can be had
// at any phase, as it is or integrated once or twice over the phase, and always without DC. For a string that has
// been sounding, it is as quiet and about as dull as the string has become, so that filling is never a second pluck.
import { exp, fraction } from '../../math/functions.ts';
import { type f64, i32 } from '../../math/types.ts';
import type { EdgeTables } from '../edge-tables.ts';
import type { LoopSettings } from './settings.ts';
import { ShapeTable } from './shape-table.ts';

/** The band is narrowed by taking the pitch for higher than it is. This high, the fundamental still passes whole. */
const DULLEST_SPEED = 0.3;
/** Times the root of the dullness, this ends the band where 0.7 nepers more are lost, which leaves the same power. */
export const SPEED_PER_ROOT = 0.54;
/** Adding this rounds a phase to 2e-13, so that the plain wave and the kernel agree on which side of an edge it is. */
const ROUNDING_CYCLES = 1024.0;

export class Excitation {
  /** A string's losses so far, in nepers: the fundamental's, and the factor of k² in partial k's. */
  nepers: f64 = 0;
  dullness: f64 = 0;
  /** How often it is integrated. */
  order: i32 = 0;
  private isBipolar: boolean = false;
  private readonly tables: EdgeTables;
  private readonly shape: ShapeTable | null;

  constructor(settings: LoopSettings) {
    const terms = settings.shapeTerms;
    this.tables = settings.tables;
    this.shape = terms !== null ? new ShapeTable(terms) : null;
  }

  /** A bipolar loop gets the cycle less its copy half a cycle away. */
  begin(order: i32, isBipolar: boolean, step: f64, nepers: f64, dullness: f64): void {
    const shape = this.shape;
    this.order = order;
    this.isBipolar = isBipolar;
    this.nepers = nepers;
    this.dullness = dullness;
    if (shape !== null) shape.begin(order, this.dulledSpeed(step));
  }

  /** `phaseCycles` is the phase at `from`. `steps` and `samples` may be the same array. */
  write(phaseCycles: f64, steps: Float64Array, samples: Float64Array, from: i32, to: i32): void {
    const shape = this.shape;
    const level = exp(-this.nepers);
    const firstSpeed = this.dulledSpeed(steps[from]);
    const narrowing = firstSpeed / Math.abs(steps[from]);
    if (shape !== null) shape.follow(firstSpeed, to - from);
    for (let i = from, phase = phaseCycles; i < to; i++) {
      const speed = Math.min(0.5, Math.abs(steps[i]) * narrowing);
      let value = 0.0;
      for (let shift: f64 = this.isBipolar ? 0.5 : 0; shift >= 0; shift -= 0.5) {
        const u = fraction(phase - shift + ROUNDING_CYCLES);
        value = (shape !== null ? shape.valueAt(u) : this.impulseAt(u, speed)) - value;
      }
      phase += steps[i];
      samples[i] = level * value;
    }
  }

  /** The cycles for each frame at which the whole band would hold only the partials that the string has left. */
  private dulledSpeed(step: f64): f64 {
    return Math.max(Math.abs(step), Math.min(DULLEST_SPEED, SPEED_PER_ROOT * Math.sqrt(this.dullness)));
  }

  /** The plain wave at phase `u`, and the kernel's correction for each impulse within its reach. */
  private impulseAt(u: f64, speed: f64): f64 {
    const tables = this.tables;
    const cubics = tables.cubics;
    const order = this.order;
    const reach = 0.5 * speed * tables.width;
    let sum = 0.0;
    for (let edge = Math.ceil(u - reach + 1e-9); edge <= u + reach; edge++) {
      const frames = Math.max(0, (u - edge) / speed + 0.5 * tables.width);
      const position = fraction(frames) * tables.phases;
      const x = fraction(position);
      const at = tables.cubicAt(order, i32(position)) + 4 * i32(frames);
      sum += cubics[at] + x * (cubics[at + 1] + x * (cubics[at + 2] + x * cubics[at + 3]));
    }
    return order === 0 ? sum / speed - 1 : order === 1 ? sum + 0.5 - u : sum * speed + (u * (1 - u) - 1.0 / 6) / 2;
  }
}
