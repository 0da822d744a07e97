// The page's one synth node, and who holds which of its notes. A note is let go by its holder's name, never by its
// pitch, so no change of octave or patch can strand one.
import { AnalogSynthNode, type SynthNote } from 'blitloop';
import type { Panel } from '../../main-thread/panel/index.ts';
import { fixedOptionsOf } from '../../worklet/settings/patch/fixed-options.ts';
import { gainOf } from '../../worklet/settings/patch/live-options.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';
import { VELOCITY } from '../patch/phrase.ts';
import type { PatchStore } from '../patch/store.ts';
import { MidiMemory } from './midi-memory.ts';

const FADER_SECONDS = 0.005;
const FIRST_TAP_SECONDS = 0.15;
/** A knob that needs a new node gets one no more often than this, and an old node has this long to fade. */
const REBUILD_MS = 120;

const buildOf = (patch: Patch) => JSON.stringify(fixedOptionsOf(patch));

/** With a route to pan the node is stereo, so that any patch can follow. */
function stereoOptions(patch: Patch) {
  const options = synthOptions(patch);
  return { ...options, modulation: [...options.modulation, { from: 'key', to: 'pan', amount: 0 } as const] };
}

/** A node checks every sample of a wavetable that it is given, so a knob's move leaves out one that it has already. */
function changedOptions(before: Patch, patch: Patch) {
  const [old, options] = [synthOptions(before), stereoOptions(patch)];
  const waveIn = (part: object | null) => Reflect.get(part ?? {}, 'periodicWave');
  for (const key of ['oscillator', 'oscillator2'] as const)
    if (waveIn(options[key]) === waveIn(old[key])) Reflect.deleteProperty(options[key] ?? {}, 'periodicWave');
  return options;
}

export class Player extends EventTarget {
  /** The context time by which every envelope has come to rest. */
  restsAt = 0;
  readonly #held = new Map<string, { note: number; handle: SynthNote }>();
  readonly #midi = new MidiMemory();
  readonly #store: PatchStore;
  readonly #bus: AudioNode;
  #synth: AnalogSynthNode;
  /** Each node has its own, so that an old one fades at its old level. */
  #fader: GainNode | undefined;
  /** What the node was made for, and the patch that it plays. */
  #build = '';
  #patch: Patch;
  #builtAt = 0;
  /** The same moment, on the context's clock. */
  #madeAt = 0;
  #panel: Panel | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(store: PatchStore, bus: AudioNode) {
    super();
    this.#store = store;
    this.#bus = bus;
    this.#patch = store.patch;
    this.#synth = this.#create();
    store.watch(() => this.#follow(REBUILD_MS));
  }

  get context(): BaseAudioContext {
    return this.#bus.context;
  }

  get now(): number {
    return this.#bus.context.currentTime;
  }

  /** The keys that are down. A 'notes' event follows each change. */
  get sounding(): Set<number> {
    return new Set([...Array.from(this.#held.values(), ({ note }) => note), ...this.#midi.notes]);
  }

  get isBent(): boolean {
    return this.#midi.isBent;
  }

  /** Tells the panel of all that is played from now on. */
  reportTo(panel: Panel): void {
    this.#panel = panel;
    panel.restart(this.#madeAt);
  }

  press(holder: string, note: number): void {
    this.#follow(0);
    this.release(holder);
    this.#held.set(holder, { note, handle: this.#synth.noteOn(note, VELOCITY) });
    this.#report(note, VELOCITY);
    this.#announce();
  }

  release(holder: string): void {
    const held = this.#held.get(holder);
    if (!held) return;
    // A first tap may be over before the context has started, and should still be heard.
    held.handle.off(this.now + (this.#bus.context.state === 'running' ? 0 : FIRST_TAP_SECONDS));
    this.#report(held.note, 0);
    this.#held.delete(holder);
    this.#announce();
  }

  /** Lets go of the notes of every holder whose name begins so. */
  releaseAll(prefix = ''): void {
    for (const name of this.#held.keys()) if (name.startsWith(prefix)) this.release(name);
  }

  midi(bytes: ArrayLike<number>): void {
    this.#synth.midi(bytes);
    this.#panel?.hear(bytes);
    if (this.#midi.add(bytes)) this.#announce();
  }

  /** Lifts every MIDI key and pedal, and centres the wheels. */
  resetMidi(): void {
    for (let channel = 0; channel < 16; channel++)
      for (const number of [121, 123]) this.midi([0xb0 + channel, number, 0]);
  }

  /** Plays a note that ends by itself. */
  tap(note: number, seconds: number, when = this.now, velocity = VELOCITY): void {
    this.#follow(0);
    this.#synth.noteOn(note, velocity, when).off(when + seconds);
    this.#report(note, velocity, when);
    this.#report(note, 0, when + seconds);
    this.#stir(when - this.now + seconds);
  }

  /** Stops everything at once, tails too. A 'silence' event tells the page's other sources to do the same. */
  silence(): void {
    this.releaseAll();
    this.resetMidi();
    this.#synth.cancel(this.now + 0.001);
    this.#synth.allSoundOff();
    this.restsAt = 0;
    this.dispatchEvent(new Event('silence'));
  }

  /** Brings the node up to the store's patch. It waits for a new node until the last is `patience` old. */
  #follow(patience: number): void {
    const [before, patch] = [this.#patch, this.#store.patch];
    clearTimeout(this.#timer);
    if (patch === before) return;
    const wait = this.#builtAt + patience - performance.now();
    const needsNode = buildOf(patch) !== this.#build;
    if (needsNode && wait > 0) {
      this.#timer = setTimeout(() => this.#follow(0), wait);
      return;
    }
    this.#patch = patch;
    if (needsNode) this.#rebuild();
    else this.#synth.set(changedOptions(before, patch));
    this.#fader?.gain.setTargetAtTime(gainOf(patch.output), this.now, FADER_SECONDS);
    if (patch.bendRange !== before.bendRange || patch.mpe !== before.mpe) this.#setBendRange(this.#synth);
    this.#stir(0);
  }

  #create(): AnalogSynthNode {
    const synth = new AnalogSynthNode(this.#bus.context, stereoOptions(this.#patch));
    this.#fader = new GainNode(this.#bus.context, { gain: gainOf(this.#patch.output) });
    synth.connect(this.#fader).connect(this.#bus);
    this.#setBendRange(synth);
    this.#build = buildOf(this.#patch);
    this.#builtAt = performance.now();
    this.#madeAt = this.now;
    return synth;
  }

  #setBendRange(synth: AnalogSynthNode): void {
    const { mpe, bendRange } = this.#patch;
    for (let channel = 0; channel < (mpe === 'on' ? 1 : 16); channel++) {
      for (const data of [
        [101, 0],
        [100, 0],
        [6, bendRange],
        [101, 127],
      ])
        synth.midi([0xb0 + channel, ...data]);
    }
  }

  #rebuild(): void {
    const [old, fader] = [this.#synth, this.#fader];
    old.cancel(this.now + 0.001);
    old.allSoundOff();
    setTimeout(() => {
      old.dispose();
      fader?.disconnect();
    }, REBUILD_MS);
    this.#synth = this.#create();
    this.#panel?.restart(this.#madeAt);
    for (const held of this.#held.values()) {
      held.handle = this.#synth.noteOn(held.note, VELOCITY);
      this.#report(held.note, VELOCITY);
    }
    for (const bytes of this.#midi.messages) {
      this.#synth.midi(bytes);
      this.#panel?.hear(bytes);
    }
  }

  #report(note: number, velocity: number, when?: number): void {
    this.#panel?.hear([0x90, note, 127 * velocity], when);
  }

  #announce(): void {
    this.#stir(0);
    this.dispatchEvent(new Event('notes'));
  }

  #stir(seconds: number): void {
    const { attack, decay, release, filterAttack, filterDecay, glide, filter, voicing } = this.#patch;
    const longest = Math.max(
      attack + decay,
      release,
      filter === 'off' ? 0 : filterAttack + filterDecay,
      voicing === 'poly' ? 0 : glide,
    );
    this.restsAt = Math.max(this.restsAt, this.now + seconds + longest);
  }
}
