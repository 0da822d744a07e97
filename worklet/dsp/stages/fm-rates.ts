// Chooses how far an FM pair is oversampled. Four times the rate suits any pair. But the sidebands of a sine modulator
// are known, and most notes need far less, as does a low sine under the other two couplings.
import type { Engine } from '../engines/engine.ts';
import { SINE } from '../engines/waves.ts';
import { MAX_FACTOR } from '../limits.ts';
import { pow, TURN } from '../math/functions.ts';
import type { f64, i32 } from '../math/types.ts';
import { Coupling, type FmDrive } from './fm-drive.ts';
import type { Oscillator } from './oscillator.ts';

/** In cycles for each plain frame: the decimator passes all below the first, and nothing above the second. */
const PASSBAND = 0.4;
const STOPBAND = 0.6;
/** A saw's or a square's edges are found exactly under a modulator of up to this pitch. */
const EXACT_EDGES = 0.1;
/** Under Tone's FM or AM, a sine that stays below this pitch needs only twice the rate, whatever the modulator's wave. */
const LOW_PITCH = 0.05;
/** The rate falls only with this much room to spare, so that a note on the border does not keep changing. */
const HYSTERESIS = 1.1;

export class FmRates {
  /** The sidebands that matter at an index, which is kept as they take long to work out. */
  private sidebands: f64 = 0;
  private sidebandsIndex: f64 = -1;

  /** The factor for a chunk, after one at the factor `before`. The decimator reaches `filterFrames` either way. */
  choose(fm: FmDrive, carrier: Engine, modulator: Oscillator, filterFrames: i32, before: i32): i32 {
    // At the plain rate a long kernel would read beyond the modulator's reach.
    if (modulator.engine.reachFrames > carrier.reachFrames + 2 * filterFrames) return MAX_FACTOR;
    const factor = this.factorFor(fm, carrier, modulator, 1);
    return factor >= before || this.factorFor(fm, carrier, modulator, HYSTERESIS) < before ? factor : before;
  }

  /** The lowest factor at which aliases stay below -120 dB, with every pitch `headroom` times as high as it is. */
  private factorFor(fm: FmDrive, carrier: Engine, source: Oscillator, headroom: f64): i32 {
    const modulator = source.engine;
    const wave = carrier.timbre.wave;
    const isSine = modulator.timbre.wave === SINE && modulator.timbre.count === 1 && source.loudness === null;
    if (fm.coupling === Coupling.phase ? !isSine : wave !== SINE) return MAX_FACTOR;
    if (!carrier.canChangeRate(fm) || !modulator.canChangeRate(fm.modulator)) return MAX_FACTOR;
    const pitch = headroom * fm.step.peak * carrier.slots[carrier.timbre.count - 1].ratio;
    const index = fm.index.peak;
    if (fm.coupling !== Coupling.phase) {
      const highest = fm.coupling === Coupling.amplitude ? pitch : pitch * (1 + index);
      const isTame = !modulator.timbre.wave.isImpulses && fm.modulator.step.peak < PASSBAND && !fm.isSynced;
      return isTame && highest < LOW_PITCH ? 2 : MAX_FACTOR;
    }
    // An index that moves is a second modulator, and spreads the sidebands further.
    const rate = headroom * (fm.modulator.step.peak + (index > 0 ? fm.index.steepest / (TURN * index) : 0));
    if (wave.order === 1) return rate < EXACT_EDGES && pitch + index * rate < PASSBAND ? 1 : MAX_FACTOR;
    if (wave !== SINE) return MAX_FACTOR;
    // Beyond this order, the Bessel functions of the index are below 1e-6.
    if (index !== this.sidebandsIndex) this.sidebands = index + 5.8 * pow(index, 1.0 / 3) + 1.5;
    this.sidebandsIndex = index;
    const top = pitch + this.sidebands * rate;
    return top < PASSBAND ? 1 : top < 2 - STOPBAND && rate < 1 - PASSBAND ? 2 : MAX_FACTOR;
  }
}
