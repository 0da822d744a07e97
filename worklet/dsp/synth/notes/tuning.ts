// Gives each key its pitch, from a scale that repeats at its last degree.
import { clamp } from '../../math/functions.ts';
import { f64, i32 } from '../../math/types.ts';
import { HIGHEST_NOTE, LOWEST_NOTE } from './events.ts';

export class Tuning {
  /** The degrees above the root. With none, a key is its own pitch. */
  cents: Float64Array = new Float64Array(0);
  root: f64 = 60;

  /** As a MIDI number in equal temperament. A key with a fraction lies that far between its neighbours. */
  pitchOf(key: f64): f64 {
    const cents = this.cents;
    const count = cents.length;
    if (count === 0) return key;
    const whole = Math.floor(key);
    const periods = Math.floor((whole - this.root) / count);
    const degree = i32(whole - this.root - periods * count);
    const below = degree > 0 ? cents[degree - 1] : 0.0;
    const above = periods * cents[count - 1] + below + (key - whole) * (cents[degree] - below);
    return clamp(this.root + above / 100, f64(LOWEST_NOTE), f64(HIGHEST_NOTE));
  }
}
