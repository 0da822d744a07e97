// A synth that is played by a patch's parameters, each of which may change at any frame.

import type { WamTransportData } from '@webaudiomodules/api';
import { CHUNK_FRAMES } from '../dsp/limits.ts';
import { AUTOMATION, NoteEvent } from '../dsp/synth/notes/events.ts';
import { Schedule } from '../dsp/synth/notes/schedule.ts';
import { Cue } from '../protocol/plugin-messages.ts';
import type { Kernel } from '../settings/kernel.ts';
import { resolveSettings } from '../settings/oscillator.ts';
import { Fader } from '../settings/patch/fader.ts';
import { FIXED_IDS, fixedOptionsOf, partialsOf } from '../settings/patch/fixed-options.ts';
import {
  createLiveOptions,
  createParts,
  gainOf,
  isOnTable,
  type Parts,
  writeLiveOptions,
} from '../settings/patch/live-options.ts';
import { INDEX, PARAMETER_IDS, patchOf } from '../settings/patch/parameters.ts';
import { programValues } from '../settings/patch/programs.ts';
import type { PartSettings, SynthSettings } from '../settings/synth.ts';
import type { SynthControls } from '../settings/synth-params.ts';
import type { Wavetable } from '../settings/wavetable.ts';
import { createWavetable } from '../tables/wavetable.ts';
import type { Core } from './core.ts';
import { HostClock } from './host-clock.ts';
import { type Listener, Synth } from './synth.ts';

/** While notes sound, engines are built no more often than this. */
const BUILDING_SECONDS = 0.1;
/** A draft that other changes keep setting back is finished at once after this long. */
const DRAFT_SECONDS = 3;
/** Bounds a block's work. More steps of automation than this run over into the next. */
const MAX_STEPS = 1024;
const IS_FIXED = PARAMETER_IDS.map((id) => FIXED_IDS.includes(id));
const PROGRAMS = programValues();

type Oscillators = Record<'oscillator' | 'oscillator2', PartSettings>;
type TabledParts = Parts & Record<keyof Oscillators, { wavetable?: Wavetable }>;

/** A patch whose engines are being built. */
interface Draft {
  values: Float64Array;
  parts: Parts;
  settings: SynthSettings;
}

export class PatchPlayer {
  /** If so, engines are built a step in each block while the old sound plays on, so that no block is late. */
  isLive = false;
  /** Gives the table for a value of the parameter `wavetable`, once it has been built elsewhere. */
  shelf: (choice: number) => Wavetable | undefined = () => undefined;
  readonly synth: Synth;
  /** Its events hold a parameter's index as their note, or a `Cue`. */
  readonly automation = new Schedule();
  private readonly event = new NoteEvent();
  private listener: Listener | undefined;
  private readonly values: Float64Array;
  /** The same, but for fixed parameters that have yet to be built. */
  private readonly played: Float64Array;
  private readonly parts = createParts();
  private readonly options = {
    ...createLiveOptions(this.parts),
    bendRange: 2,
    tuning: undefined as SynthSettings['tuning'],
  };
  private readonly controls: SynthControls;
  private readonly sampleRate: number;
  private readonly fader: Fader;
  private table: Kernel | undefined;
  /** What the shelf held at the last update. */
  private wavetable: Wavetable | undefined;
  private partials = '';
  private partialsTable: Wavetable | undefined;
  private hasChanged = false;
  private mustBuild = true;
  private nextBuildFrame = 0;
  private draft: Draft | undefined;
  private nextStepFrame = 0;
  private cents: readonly number[] | undefined;
  private readonly host: HostClock;

  constructor(core: Core, sampleRate: number, values: Float64Array, table?: Kernel) {
    const one = () => new Float32Array(1);
    this.sampleRate = sampleRate;
    this.values = values.slice();
    this.played = values.slice();
    this.table = table;
    this.host = new HostClock(sampleRate, this.automation);
    this.controls = { detune: one(), duty: one(), leak: one(), cutoff: one(), hardSyncRatio: one() };
    this.adopt(this.build());
    this.synth = new Synth(core, sampleRate, this.write(), 2);
    this.fader = new Fader(sampleRate);
    this.fader.moveTo(gainOf(values[INDEX.output]), false);
    this.hasChanged = false;
  }

  /** Takes a whole patch, or with NaN for some values only the others, from the next frame on. Live, all wait for any engines. */
  load(values: Float64Array): void {
    const waits =
      this.isLive && values.some((value, i) => IS_FIXED[i] && !Number.isNaN(value) && value !== this.values[i]);
    for (let index = 0; index < values.length; index++)
      if (!Number.isNaN(values[index])) this.set(index, values[index], waits);
  }

  setTable(table?: Kernel): void {
    this.table = table;
    this.mustBuild = true;
  }

  /** Without degrees, the keys are in equal temperament. */
  setScale(cents?: readonly number[]): void {
    this.hasChanged ||= cents !== this.cents;
    this.cents = cents;
  }

  /** From that frame on, the LFOs keep the host's time. While it is stopped they run on at its tempo. */
  followTransport(frame: number, data: WamTransportData, id: number): void {
    this.host.follow(frame, data, id);
  }

  /** Has `render` tell of each event and each step of automation that it plays. */
  watch(listener: Listener): void {
    this.listener = listener;
    this.synth.watch(listener);
  }

  automate(frame: number, index: number, value: number): void {
    this.automation.add(frame, AUTOMATION, index, value, 0);
  }

  /** Chooses the preset of a program number, if there is one. The listener gets `id` back. */
  choose(frame: number, program: number, id: number): void {
    this.automation.add(frame, AUTOMATION, program < PROGRAMS.length ? Cue.program : Cue.nothing, program, id);
  }

  /** Plays nothing, but gives the listener `id` at that frame. */
  remind(frame: number, id: number): void {
    this.automation.add(frame, AUTOMATION, Cue.nothing, 0, id);
  }

  /** A host's Stop. What is overdue is still played. */
  stop(): void {
    const { synth, automation } = this;
    while (automation.nextFrame < synth.now) this.takeDue(1);
    automation.clear();
    synth.stop();
  }

  private set(index: number, value: number, waits = false): void {
    if (this.values[index] === value) return;
    this.values[index] = value;
    if (IS_FIXED[index] || waits) this.mustBuild = true;
    else {
      this.played[index] = value;
      if (this.draft) this.draft.values[index] = value;
      this.hasChanged = true;
    }
  }

  private build(): Draft {
    const parts = createParts();
    const options = createLiveOptions(parts);
    const { oscillator, oscillator2 } = parts;
    const patch = patchOf(this.values, this.table);
    const partials = partialsOf(patch);
    for (const [i, fixed] of fixedOptionsOf(patch).entries()) {
      const { type, unison, ...settings } = resolveSettings(fixed);
      Object.assign(i ? oscillator2 : oscillator, settings, { build: JSON.stringify(fixed) });
    }
    if (String(partials) !== this.partials) this.partialsTable = createWavetable({ imag: [0, ...partials] });
    this.partials = String(partials);
    this.mustBuild = false;
    writeLiveOptions(this.values, parts, options);
    this.giveTables(this.values, parts);
    return { values: this.values.slice(), parts, settings: options as typeof options & Oscillators };
  }

  private adopt({ values, parts }: Draft): void {
    Object.assign(this.parts.oscillator, parts.oscillator);
    Object.assign(this.parts.oscillator2, parts.oscillator2);
    this.played.set(values);
    this.draft = undefined;
    this.hasChanged = true;
  }

  private wantedTable(values: Float64Array): Wavetable | undefined {
    return isOnTable(values, true) || isOnTable(values, false) ? this.shelf(values[INDEX.wavetable]) : undefined;
  }

  /** A part that goes without its table plays on with the wave that it had. */
  private giveTables(values: Float64Array, { oscillator, oscillator2 }: TabledParts): void {
    const wavetable = this.wantedTable(values);
    oscillator.wavetable = isOnTable(values, true) ? wavetable : this.partialsTable;
    oscillator2.wavetable = isOnTable(values, false) ? wavetable : undefined;
  }

  /** The same object for as long as the tuning is the same. */
  private tuningAt(root: number): SynthSettings['tuning'] {
    const { cents } = this;
    const { tuning } = this.options;
    return cents && (tuning?.cents === cents && tuning.root === root ? tuning : { cents, root });
  }

  private write(): SynthSettings {
    const { controls, parts, options, played } = this;
    writeLiveOptions(played, parts, options, this.host.barBeats);
    options.tempo = this.host.tempo || options.tempo;
    options.tuning = this.tuningAt(played[INDEX.scaleRoot]);
    this.giveTables(played, parts);
    this.wavetable = this.wantedTable(played);
    options.bendRange = played[INDEX.bendRange];
    controls.detune[0] = parts.oscillator.detune;
    controls.duty[0] = parts.oscillator.duty;
    controls.leak[0] = parts.oscillator.leak;
    controls.hardSyncRatio[0] = parts.oscillator.hardSyncRatio;
    controls.cutoff[0] = parts.filter.frequency;
    // `build` has given the oscillators the rest of their settings.
    return options as typeof options & Oscillators;
  }

  /** Notes that are to begin from silence get the new sound from their first frame. */
  private get mayTakeTime(): boolean {
    return this.isLive && (this.synth.isSounding || this.synth.waitingCount === 0);
  }

  private advanceDraft(draft: Draft): void {
    const { synth } = this;
    if (!this.mayTakeTime || synth.now > this.nextBuildFrame + DRAFT_SECONDS * this.sampleRate) this.adopt(draft);
    else if (synth.now >= this.nextStepFrame) {
      this.nextStepFrame = synth.now + CHUNK_FRAMES;
      if (synth.prepare(draft.settings)) this.adopt(draft);
    }
  }

  /** Takes up what has changed. */
  update(): void {
    const { synth } = this;
    if (this.draft) this.advanceDraft(this.draft);
    if (!this.draft && this.mustBuild && (synth.now >= this.nextBuildFrame || !synth.isSounding)) {
      this.draft = this.build();
      this.nextBuildFrame = synth.now + BUILDING_SECONDS * this.sampleRate;
      this.nextStepFrame = synth.now + CHUNK_FRAMES;
      this.advanceDraft(this.draft);
    }
    if (this.hasChanged || this.wantedTable(this.played) !== this.wavetable) {
      this.hasChanged = false;
      synth.configure(this.write());
      synth.expectJumps();
      this.fader.moveTo(gainOf(this.played[INDEX.output]), synth.isSounding);
      this.host.mustLocate = true;
    }
    this.host.locate(synth);
  }

  /** Plays at most so many steps of automation, and returns how many. */
  takeDue(most: number): number {
    const { synth, automation, event } = this;
    let steps = 0;
    for (; steps < most && automation.nextFrame <= synth.now; steps++) {
      automation.take(event);
      this.listener?.(event.frame, event.kind, event.note, event.value, event.id);
      if (event.note >= 0) this.set(event.note, event.value);
      else if (event.note === Cue.program) this.load(PROGRAMS[event.value]);
      else if (this.host.take(event)) this.hasChanged = true;
    }
    return steps;
  }

  render(outputs: readonly Float32Array[]): void {
    const { synth, automation } = this;
    const { length } = outputs[0];
    for (let from = 0, to = 0, steps = 0; from < length; from = to) {
      steps += this.takeDue(MAX_STEPS - steps);
      this.update();
      const wait = steps < MAX_STEPS ? Math.ceil(automation.nextFrame) - synth.now : length;
      to = Math.min(length, from + wait);
      synth.render(this.controls, outputs, from, to);
      this.fader.apply(outputs, from, to);
    }
  }
}
