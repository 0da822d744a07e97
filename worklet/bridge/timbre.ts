// Writes what may change in an oscillator into one of the core's timbres.
import type { Settings } from '../settings/oscillator.ts';
import type { Unison } from '../settings/unison.ts';
import { WAVE_TYPES, type WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { tablesFor } from '../tables/kernel-cache.ts';
import type { Core } from './core.ts';
import type { Made } from './handles.ts';
import { bytesOf, copyEdges, copyWavetable } from './tables.ts';

export class TimbreWriter {
  /** The timbre keeps its table's copy alive, even if the core has forgotten it. */
  private held: { wavetable: Wavetable; copy: Made<'createWavetable'> } | undefined;

  constructor(
    private readonly core: Core,
    private readonly sampleRate: number,
    readonly timbre: Made<'timbreOf'>,
  ) {}

  /** A custom wave is silent without its table. */
  setWave({ engine, blit }: Settings, isRaised: boolean, type: WaveType, wavetable?: Wavetable): void {
    const { core, sampleRate, timbre } = this;
    const { calls } = core.heap;
    if (type !== 'custom' || !wavetable) this.held = undefined;
    else if (wavetable !== this.held?.wavetable)
      this.held = { wavetable, copy: core.copyOf(wavetable, copyWavetable, bytesOf(wavetable)) };
    calls.setWave(timbre, WAVE_TYPES.indexOf(type), this.held?.copy ?? null);
    if (engine !== 'blit') return;
    const edges = core.copyOf(tablesFor(sampleRate, blit, type), copyEdges);
    calls.setEdges(timbre, edges, isRaised ? core.copyOf(tablesFor(2 * sampleRate, blit, type), copyEdges) : edges);
  }

  setUnison({ count, spread, width, isEven = false }: Unison): void {
    this.core.heap.calls.setUnison(this.timbre, count, spread, width, isEven);
  }
}
