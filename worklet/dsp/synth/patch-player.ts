// A synth that is played by a patch's parameters, each of which may change at any frame.
import type { Kernel } from '../core/kernel.ts';
import { AUTOMATION, Field } from '../core/note-events.ts';
import type { SynthControls } from '../core/synth-controls.ts';
import { createWavetable } from '../engines/wavetable/wavetable.ts';
import { resolveSettings } from '../options/oscillator.ts';
import type { PartSettings, SynthSettings } from '../options/synth.ts';
import { FIXED_IDS, fixedOptionsOf, partialsOf } from '../patch/fixed-options.ts';
import { createLiveOptions, createParts, writeLiveOptions } from '../patch/live-options.ts';
import { INDEX, PARAMETER_IDS, patchOf } from '../patch/parameters.ts';
import { Schedule } from './notes/schedule.ts';
import { Synth } from './synth.ts';

/** While notes sound, engines are built no more often than this. */
const BUILDING_SECONDS = 0.1;
/** Bounds a block's work. More steps of automation than this run over into the next. */
const MAX_STEPS = 1024;
const IS_FIXED = PARAMETER_IDS.map((id) => FIXED_IDS.includes(id));

export class PatchPlayer {
  readonly synth: Synth;
  /** Its events hold a parameter's index as their note. */
  readonly automation = new Schedule();
  private readonly values: Float64Array;
  /** The same, but for fixed parameters that have yet to be built. */
  private readonly played: Float64Array;
  private readonly parts = createParts();
  private readonly options = { ...createLiveOptions(this.parts), bendRange: 2 };
  private readonly controls: SynthControls;
  private readonly sampleRate: number;
  private table: Kernel | undefined;
  private partials = '';
  private hasChanged = false;
  private mustBuild = true;
  private nextBuildFrame = 0.5;

  constructor(sampleRate: number, values: Float64Array, table?: Kernel) {
    const one = () => new Float32Array(1);
    this.sampleRate = sampleRate;
    this.values = values.slice();
    this.played = values.slice();
    this.table = table;
    this.controls = { detune: one(), duty: one(), leak: one(), cutoff: one(), hardSyncRatio: one() };
    this.build();
    this.synth = new Synth(sampleRate, this.write(), 2);
  }

  /** Takes a whole patch, or with NaN for some values only the others, from the next frame on. */
  load(values: Float64Array): void {
    for (let index = 0; index < values.length; index++)
      if (!Number.isNaN(values[index])) this.set(index, values, index);
  }

  setTable(table?: Kernel): void {
    this.table = table;
    this.mustBuild = true;
  }

  /** Schedules the value that `automation.event` holds, at its frame. */
  automate(index: number): void {
    const { automation } = this;
    automation.event[Field.kind] = AUTOMATION;
    automation.event[Field.note] = index;
    automation.push();
  }

  private set(index: number, source: Float64Array, at: number): void {
    if (this.values[index] === source[at]) return;
    this.values[index] = source[at];
    if (IS_FIXED[index]) this.mustBuild = true;
    else {
      this.played[index] = source[at];
      this.hasChanged = true;
    }
  }

  private build(): void {
    const { oscillator, oscillator2 } = this.parts;
    const patch = patchOf(this.values, this.table);
    const partials = partialsOf(patch);
    for (const [i, options] of fixedOptionsOf(patch).entries()) {
      const { type, unison, ...settings } = resolveSettings(options);
      Object.assign(i ? oscillator2 : oscillator, settings, { build: JSON.stringify(options) });
    }
    if (String(partials) !== this.partials)
      Object.assign(oscillator, { wavetable: createWavetable({ imag: [0, ...partials] }) });
    this.partials = String(partials);
    this.played.set(this.values);
    this.mustBuild = false;
  }

  private write(): SynthSettings {
    const { controls, parts, options, played } = this;
    writeLiveOptions(played, parts, options);
    options.bendRange = played[INDEX.bendRange];
    controls.detune[0] = parts.oscillator.detune;
    controls.duty[0] = parts.oscillator.duty;
    controls.leak[0] = parts.oscillator.leak;
    controls.hardSyncRatio[0] = parts.oscillator.hardSyncRatio;
    controls.cutoff[0] = parts.filter.frequency;
    // `build` has given the oscillators the rest of their settings.
    return options as typeof options & Record<'oscillator' | 'oscillator2', PartSettings>;
  }

  /** Takes up what has changed. */
  update(): void {
    const { synth } = this;
    const builds = this.mustBuild && (synth.now >= this.nextBuildFrame || synth.bank.busyCount === 0);
    if (!builds && !this.hasChanged) return;
    if (builds) {
      this.build();
      this.nextBuildFrame = synth.now + BUILDING_SECONDS * this.sampleRate;
    }
    this.hasChanged = false;
    synth.configure(this.write());
    synth.bank.expectJumps();
  }

  /** Plays at most so many steps of automation, and returns how many. */
  takeDue(most: number): number {
    const { synth, automation } = this;
    let steps = 0;
    for (; steps < most && automation.size > 0 && automation.entries[Field.frame] <= synth.now; steps++) {
      automation.take();
      synth.onEvent?.(automation.event);
      this.set(automation.event[Field.note] | 0, automation.event, Field.value);
    }
    return steps;
  }

  render(outputs: readonly Float32Array[]): void {
    const { synth, automation } = this;
    const { length } = outputs[0];
    for (let from = 0, to = 0, steps = 0; from < length; from = to) {
      steps += this.takeDue(MAX_STEPS - steps);
      this.update();
      const wait =
        steps < MAX_STEPS && automation.size > 0 ? Math.ceil(automation.entries[Field.frame]) - synth.now : length;
      to = Math.min(length, from + wait) | 0;
      synth.render(this.controls, outputs, from, to);
    }
  }
}
