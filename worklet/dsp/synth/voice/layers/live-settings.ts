// What may change in an oscillator without building it anew.
import type { Unison } from '../../../core/placement.ts';
import type { WaveType } from '../../../core/waves.ts';
import type { Wavetable } from '../../../core/wavetable.ts';

export interface LiveOptions {
  type: WaveType;
  wavetable?: Wavetable;
  unison: Unison;
  phase: number;
}

export class LiveSettings implements LiveOptions {
  type: WaveType = 'custom';
  wavetable: Wavetable | undefined = undefined;
  readonly unison: Unison = { count: 1, spread: 0.5, width: 0.5, isEven: false };
  phase = 0.5;

  /** A wave plays on until its successor's table has arrived. */
  copy(other: LiveOptions): void {
    const { unison } = this;
    if (other.type !== 'custom' || other.wavetable) {
      this.type = other.type;
      this.wavetable = other.type === 'custom' ? other.wavetable : undefined;
    }
    unison.count = other.unison.count;
    unison.spread = other.unison.spread;
    unison.width = other.unison.width;
    unison.isEven = other.unison.isEven === true;
    this.phase = other.phase;
  }

  /** Whether one could glide to the other. */
  isAkin({ type, wavetable, unison }: LiveSettings): boolean {
    const isSameStack = unison.count === this.unison.count && unison.isEven === this.unison.isEven;
    return isSameStack && type === this.type && wavetable === this.wavetable;
  }

  equals(other: LiveSettings): boolean {
    const { unison } = other;
    const isPlacedAlike = unison.spread === this.unison.spread && unison.width === this.unison.width;
    return isPlacedAlike && other.phase === this.phase && this.isAkin(other);
  }
}
