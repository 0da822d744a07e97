// Keeps one of a synth's three oscillators in step with its settings. It makes nothing unless they call for that.
import type { PartSettings } from '../settings/synth.ts';
import type { WaveType } from '../settings/waves.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { type Core, LARGE } from './core.ts';
import { createDesign, type Design } from './design.ts';
import type { Made } from './handles.ts';
import { TimbreWriter } from './timbre.ts';

interface Build {
  name: string;
  /** Alone, and under FM. Each is made when it is first needed. */
  designs: (Design | undefined)[];
}

export class Layer {
  private readonly writer: TimbreWriter;
  private current: Build = { name: '', designs: [] };
  /** Kept, so that going back to it makes nothing. */
  private previous: Build = { name: '', designs: [] };
  private type: WaveType = 'custom';
  private wavetable: Wavetable | undefined;
  private isRaised = false;

  constructor(
    private readonly core: Core,
    private readonly sampleRate: number,
    private readonly synth: Made<'createSynth'>,
    private readonly index: number,
  ) {
    this.writer = new TimbreWriter(core, sampleRate, core.heap.calls.timbreOfLayer(synth, index));
  }

  /** `isInFm` holds for the carrier and the modulator, but only the carrier is given the modulator's design. */
  configure(part: PartSettings | undefined, notes: number, isInFm = false, modulator?: Design): void {
    const { core, synth, index } = this;
    if (!part) {
      core.heap.calls.removeLayer(synth, index);
      return;
    }
    this.writeTimbre(part, isInFm || part.oversample !== 'none');
    const design = this.designFor(part, modulator !== undefined);
    if (core.heap.calls.setLayer(synth, index, design, modulator ?? null, notes)) core.addLitter(LARGE);
  }

  /** Call it after `configure`. */
  designFor(part: PartSettings, isUnderFm: boolean): Design {
    const { core, current } = this;
    const design =
      current.designs[Number(isUnderFm)] ?? core.keep(createDesign(core, this.sampleRate, part, isUnderFm));
    current.designs[Number(isUnderFm)] = design;
    return design;
  }

  end(): void {
    this.drop(this.current);
    this.drop(this.previous);
  }

  private drop({ designs }: Build): void {
    for (const design of designs.splice(0)) if (design) this.core.drop(design);
  }

  private switchTo(name: string): void {
    [this.current, this.previous] = [this.previous, this.current];
    if (this.current.name !== name) this.drop(this.current);
    this.current.name = name;
  }

  private writeTimbre(part: PartSettings, isRaised: boolean): void {
    // A wave plays on until its successor's table has arrived.
    const { type, wavetable } =
      part.type === 'custom' && !part.wavetable ? { type: this.type, wavetable: this.wavetable } : part;
    const isNewBuild = part.build !== this.current.name;
    if (isNewBuild) this.switchTo(part.build);
    if (isNewBuild || type !== this.type || wavetable !== this.wavetable || isRaised !== this.isRaised)
      this.writer.setWave(part, isRaised, type, wavetable);
    this.type = type;
    this.wavetable = wavetable;
    this.isRaised = isRaised;
    this.writer.setUnison(part.unison);
    this.core.heap.calls.setStartPhase(this.writer.timbre, part.phase);
  }
}
