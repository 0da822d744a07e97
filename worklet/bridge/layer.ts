// Keeps one of a synth's three oscillators in step with its settings. It makes nothing unless they call for that.
import { Progress } from '../dsp/synth/voice/progress.ts';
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
  /** The one before, so that going back to it makes nothing, or the one that is being prepared. */
  private other: Build = { name: '', designs: [] };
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

  /** Tells whether the design was there already. If not, it is made. */
  prepareDesign(part: PartSettings, isUnderFm: boolean): boolean {
    const known = this.buildOf(part).designs[Number(isUnderFm)];
    return this.designFor(part, isUnderFm) === known;
  }

  /** Tells whether `configure` would find its oscillators built. If not, a few are. */
  preparePool(part: PartSettings, notes: number, modulator?: Design, modulatorCount = 0): boolean {
    const { core, synth, index } = this;
    const design = this.designFor(part, modulator !== undefined);
    const { count } = part.unison;
    const progress = core.heap.calls.prepareLayer(
      synth,
      index,
      design,
      modulator ?? null,
      count,
      modulatorCount,
      notes,
    );
    if (progress === Progress.begun) core.addLitter(LARGE);
    return progress === Progress.ready;
  }

  designFor(part: PartSettings, isUnderFm: boolean): Design {
    const { core } = this;
    const { designs } = this.buildOf(part);
    const design = designs[Number(isUnderFm)] ?? core.keep(createDesign(core, this.sampleRate, part, isUnderFm));
    designs[Number(isUnderFm)] = design;
    return design;
  }

  end(): void {
    this.drop(this.current);
    this.drop(this.other);
  }

  private drop({ designs }: Build): void {
    for (const design of designs.splice(0)) if (design) this.core.drop(design);
  }

  private buildOf({ build }: PartSettings): Build {
    const { current, other } = this;
    if (current.name === build) return current;
    if (other.name !== build) this.drop(other);
    other.name = build;
    return other;
  }

  private writeTimbre(part: PartSettings, isRaised: boolean): void {
    // A wave plays on until its successor's table has arrived.
    const { type, wavetable } =
      part.type === 'custom' && !part.wavetable ? { type: this.type, wavetable: this.wavetable } : part;
    const isNewBuild = part.build !== this.current.name;
    if (isNewBuild) [this.current, this.other] = [this.buildOf(part), this.current];
    if (isNewBuild || type !== this.type || wavetable !== this.wavetable || isRaised !== this.isRaised)
      this.writer.setWave(part, isRaised, type, wavetable);
    this.type = type;
    this.wavetable = wavetable;
    this.isRaised = isRaised;
    this.writer.setUnison(part.unison);
    this.core.heap.calls.setStartPhase(this.writer.timbre, part.phase, part.randomPhase === true);
  }
}
