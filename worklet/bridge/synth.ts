// One synth in the core, as the node's processor and the plugin play it.
import { CHUNK_FRAMES, MAX_EVENTS } from '../dsp/limits.ts';
import { EVENT_SIZE } from '../dsp/synth/notes/events.ts';
import { PLAIN_PART } from '../settings/plain-part.ts';
import type { Route } from '../settings/routes.ts';
import type { PartSettings, SynthSettings } from '../settings/synth.ts';
import type { SynthControls } from '../settings/synth-params.ts';
import type { Tuning } from '../settings/tuning.ts';
import { type Core, LARGE } from './core.ts';
import type { Made } from './handles.ts';
import { Layer } from './layer.ts';
import { writePatch } from './patch.ts';

const SUBS = { square: { ...PLAIN_PART, type: 'square' }, sine: { ...PLAIN_PART, type: 'sine' } } as const;

/** Whether the wave dies away or grows by itself. */
function isPlucked(part?: PartSettings): boolean {
  if (!part || (part.engine !== 'delay-loop' && part.engine !== 'waveguide')) return false;
  return part.loop.trebleDecay < Infinity || (part.type === 'sine' && part.waveguide.spans.at(-1)?.rate !== 0);
}

const movesFm = ({ to, amount }: Route): boolean => to === 'fmIndex' && amount !== 0;

const modulatorOf = ({ fmIndex, modulation, oscillator2 }: SynthSettings): PartSettings | undefined =>
  fmIndex !== 0 || modulation.some(movesFm) ? oscillator2 : undefined;

export type Listener = (frame: number, kind: number, note: number, value: number, id: number) => void;

interface Watcher {
  listener: Listener;
  log: Made<'startEventLog'>;
  /** It is empty once the memory has grown. */
  view: Float64Array;
}

export class Synth {
  /** The frame that `render` begins at. It moves on by itself. */
  now = 0;
  private readonly handle: Made<'createSynth'>;
  private readonly layers: Layer[];
  private watcher: Watcher | undefined;
  private tuning: Tuning | undefined;

  constructor(
    private readonly core: Core,
    sampleRate: number,
    settings: SynthSettings,
    outputs: number,
  ) {
    core.tidy();
    this.handle = core.keep(core.heap.calls.createSynth(sampleRate, outputs));
    this.layers = [0, 1, 2].map((index) => new Layer(core, sampleRate, this.handle, index));
    this.configure(settings);
  }

  get isSounding(): boolean {
    return Boolean(this.core.heap.calls.isSounding(this.handle));
  }

  get waitingCount(): number {
    return this.core.heap.calls.countWaitingEvents(this.handle);
  }

  /** Call it between renders. It allocates only for what is new: more voices, another part or another engine. */
  configure(settings: SynthSettings): void {
    const { core, handle, layers } = this;
    const { calls } = core.heap;
    const { maxPolyphony, mono, oscillator, oscillator2, sub } = settings;
    core.tidy();
    calls.setPairing(handle, settings.isPaired === true);
    calls.setVoicing(handle, maxPolyphony, Boolean(mono), mono?.legato ?? false, mono?.glide ?? 0);
    calls.setMidi(handle, settings.mpe, settings.bendRange ?? 2);
    if (settings.tuning !== this.tuning) this.tune(settings.tuning);
    const modulator = modulatorOf(settings);
    const hasFm = Boolean(modulator);
    layers[1].configure(oscillator2, maxPolyphony, hasFm);
    layers[0].configure(oscillator, maxPolyphony, hasFm, modulator ? layers[1].designFor(modulator, true) : undefined);
    layers[2].configure(sub && SUBS[sub.type], maxPolyphony);
    writePatch(core, handle, settings);
    calls.followPatch(handle, isPlucked(oscillator) || isPlucked(oscillator2));
  }

  private tune(tuning?: Tuning): void {
    const { heap } = this.core;
    const { cents = [], root = 0 } = tuning ?? {};
    if (cents.length !== this.tuning?.cents.length) this.core.addLitter(1);
    this.tuning = tuning;
    heap.doubles(heap.calls.setTuning(this.handle, cents.length, root), cents.length).set(cents);
    heap.calls.followTuning(this.handle);
  }

  /**
   * Says that at the next frame a transport stands at so many beats, which puts each free LFO that has `beats` on the
   * bar. Call it after `configure`. It allocates nothing, and does nothing while the LFOs are in place.
   */
  locate(beats: number): void {
    this.core.heap.calls.locate(this.handle, beats);
  }

  /**
   * Takes one short step in building what `configure` would need, and leaves the sound as it is. Tells whether nothing
   * was left to do.
   */
  prepare(settings: SynthSettings): boolean {
    const [first, second, third] = this.layers;
    const { maxPolyphony, oscillator, oscillator2, sub } = settings;
    const modulator = modulatorOf(settings);
    return (
      !this.core.tidy() &&
      first.prepareDesign(oscillator, modulator !== undefined) &&
      (!oscillator2 || second.prepareDesign(oscillator2, false)) &&
      (!modulator || second.prepareDesign(modulator, true)) &&
      first.preparePool(
        oscillator,
        maxPolyphony,
        modulator && second.designFor(modulator, true),
        modulator?.unison.count,
      ) &&
      (!oscillator2 || second.preparePool(oscillator2, maxPolyphony)) &&
      (!sub || third.preparePool(SUBS[sub.type], maxPolyphony))
    );
  }

  /** Has a jump at the start of the next params eased, as it comes from a setting. */
  expectJumps(): void {
    this.core.heap.calls.expectJumps(this.handle);
  }

  /** Makes room for so many more events. */
  reserve(count: number): void {
    this.core.heap.calls.reserveEvents(this.handle, count);
  }

  addEvent(frame: number, kind: number, note: number, value: number, id: number): void {
    this.core.heap.calls.addEvent(this.handle, frame, kind, note, value, id);
  }

  addEvents(events: Float64Array): void {
    this.reserve(events.length / EVENT_SIZE);
    for (let at = 0; at < events.length; at += EVENT_SIZE)
      this.addEvent(events[at], events[at + 1], events[at + 2], events[at + 3], events[at + 4]);
  }

  /** Drops the events from a frame on, but for those that end what has begun by then. */
  cancel(frame: number): void {
    this.expectSifting();
    this.core.heap.calls.cancelEvents(this.handle, frame);
  }

  /** Drops the MIDI events that wait, but plays at once those that end what has begun. */
  stop(): void {
    this.expectSifting();
    this.core.heap.calls.stopEvents(this.handle, this.now);
  }

  /** Going through the schedule leaves garbage. */
  private expectSifting(): void {
    this.core.tidy();
    this.core.addLitter(1 + this.waitingCount / 256);
  }

  /** Has `render` tell of each event that it plays. */
  watch(listener: Listener): void {
    this.watcher = { listener, log: this.core.heap.calls.startEventLog(this.handle), view: new Float64Array(0) };
  }

  render(controls: SynthControls, outputs: readonly Float32Array[], from = 0, to = outputs[0].length): void {
    const { core } = this;
    for (let frames = 0; from < to; from += frames, this.now += frames) {
      frames = Math.min(CHUNK_FRAMES, to - from);
      const moving =
        core.writeParam(0, controls.detune, from, frames) |
        core.writeParam(1, controls.duty, from, frames) |
        core.writeParam(2, controls.leak, from, frames) |
        core.writeParam(3, controls.cutoff, from, frames) |
        core.writeParam(4, controls.hardSyncRatio, from, frames);
      core.heap.calls.renderSynth(this.handle, moving, this.now, frames);
      core.readOutput(outputs, from, frames);
      if (this.watcher) this.tell(this.watcher);
    }
  }

  private tell(watcher: Watcher): void {
    const { heap } = this.core;
    if (watcher.view.length === 0) watcher.view = heap.doubles(watcher.log, MAX_EVENTS * EVENT_SIZE);
    const { view, listener } = watcher;
    for (let at = 0, end = EVENT_SIZE * heap.calls.countPlayedEvents(this.handle); at < end; at += EVENT_SIZE)
      listener(view[at], view[at + 1], view[at + 2], view[at + 3], view[at + 4]);
  }

  /** Gives its memory back. Call it once, and nothing after it. */
  end(): void {
    for (const layer of this.layers) layer.end();
    this.core.drop(this.handle, LARGE);
  }
}
