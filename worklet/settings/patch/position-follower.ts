// Where in its wavetable the latest note is, for a panel to draw. It runs the voice's own envelopes and LFOs on the page,
// so the audio thread sends nothing. It leaves out pedals, bends and glides, and the routes from `random` and from a
// sample and hold, whose values it cannot know.
import type { WamTransportData } from '@webaudiomodules/api';
import { CurveKind, Envelope, Shape, Stage } from '../../dsp/synth/voice/envelope.ts';
import { Lfo, LfoSettings } from '../../dsp/synth/voice/lfo.ts';
import { LFO_TYPES, type Route } from '../routes.ts';
import { createLiveOptions, createParts, writeLiveOptions } from './live-options.ts';
import { COMMON_BAR_BEATS } from './note-lengths.ts';
import { DEFAULT_PATCH, numbersOf, type Patch } from './parameters.ts';
import { barBeatsOf, positionOf, tempoOf } from './transport.ts';

/** Its own clock, in frames a second. */
const RATE = 8000;
/** No envelope takes longer to settle. */
const SETTLED_FRAMES = 60 * RATE;
const [NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROLLER, CHANNEL_PRESSURE] = [0x80, 0x90, 0xa0, 0xb0, 0xd0];
const [WHEEL, TIMBRE, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF] = [1, 74, 120, 121, 123];
const MOST_WAITING = 1024;

export class PositionFollower {
  private readonly parts = createParts();
  private readonly options = createLiveOptions(this.parts);
  private readonly shapes = [new Shape(RATE), new Shape(RATE)];
  private readonly envelopes = this.shapes.map((shape) => new Envelope(shape));
  private readonly lfoSettings = [new LfoSettings(0, RATE), new LfoSettings(1, RATE)];
  private readonly lfos = this.lfoSettings.map((settings) => new Lfo(settings));
  private readonly sources = { lfo1: 0, lfo2: 0, velocity: 0, random: 0, key: 0, wheel: 0, pressure: 0, timbre: 0 };
  /** The keys that are down, the latest last. */
  private keys: number[] = [];
  private readonly waiting: { seconds: number; bytes: number[] }[] = [];
  private frame: number;
  private patch = DEFAULT_PATCH;
  private transport: WamTransportData | undefined;

  /** `seconds` is when the synth was made, which its free LFOs count from. */
  constructor(seconds: number) {
    this.frame = Math.round(seconds * RATE);
    for (const { curves } of this.shapes) for (const curve of curves.slice(1)) curve.kind = CurveKind.fall;
  }

  setPatch(patch: Patch, seconds: number): void {
    this.playUntil(seconds);
    const { transport } = this;
    this.patch = patch;
    writeLiveOptions(
      numbersOf(patch),
      this.parts,
      this.options,
      (transport && barBeatsOf(transport)) || COMMON_BAR_BEATS,
    );
    const tempo = (transport && tempoOf(transport)) || patch.tempo;
    const { envelope, filter, lfos } = this.options;
    for (const [i, { attack, decay, sustain, release }] of [envelope, filter?.envelope ?? envelope].entries()) {
      Object.assign(this.shapes[i], { attack: attack * RATE, decay: decay * RATE, sustain, release: release * RATE });
      this.envelopes[i].followShape();
    }
    for (const [i, { type, frequency, beats, phase, delay, retrigger }] of lfos.entries()) {
      const hertz = beats ? tempo / 60 / beats : frequency;
      const own = { type: LFO_TYPES.indexOf(type), step: hertz / RATE, delayFrames: delay * RATE };
      Object.assign(this.lfoSettings[i], own, { retriggers: retrigger, beats: beats ?? 0, phaseCycles: phase });
      if (transport && this.lfoSettings[i].locate(positionOf(transport, this.frame / RATE))) this.lfos[i].rejoin();
    }
  }

  setTransport(transport: WamTransportData, seconds: number): void {
    this.transport = transport;
    this.setPatch(this.patch, seconds);
  }

  /** A MIDI message, which may be for later. */
  add(bytes: ArrayLike<number>, seconds: number): void {
    const after = this.waiting.findIndex((each) => each.seconds > seconds);
    this.waiting.splice(after < 0 ? this.waiting.length : after, 0, { seconds, bytes: Array.from(bytes) });
    if (this.waiting.length > MOST_WAITING) this.playUntil(this.waiting[0].seconds);
  }

  /** Of the two oscillators. While no note sounds, they are those of the knobs. */
  positionsAt(seconds: number): [number, number] {
    this.playUntil(seconds);
    const { oscillator, oscillator2 } = this.parts;
    const routes = this.envelopes[0].stage === Stage.done ? [] : this.options.modulation;
    const moved = (start: number, target: Route['to']) => {
      let sum = start;
      for (const { from, via, to, amount } of routes)
        if (to === target) sum += amount * this.valueOf(from) * (via ? this.valueOf(via) : 1);
      return Math.max(0, Math.min(1, sum));
    };
    return [moved(oscillator.position, 'position'), moved(oscillator2.position, 'position2')];
  }

  private valueOf(source: Route['from']): number {
    if (source !== 'envelope' && source !== 'filterEnvelope') return this.sources[source];
    const { level, peak } = this.envelopes[source === 'envelope' ? 0 : 1];
    return Math.min(1, level / peak);
  }

  private playUntil(seconds: number): void {
    for (let next = this.waiting[0]; next && next.seconds <= seconds; next = this.waiting[0]) {
      this.waiting.shift();
      this.advanceTo(next.seconds);
      this.play(next.bytes);
    }
    this.advanceTo(seconds);
  }

  private advanceTo(seconds: number): void {
    const frames = Math.max(0, Math.round(seconds * RATE) - this.frame);
    this.frame += frames;
    for (const envelope of this.envelopes) envelope.advance(Math.min(frames, SETTLED_FRAMES));
    for (const [i, name] of (['lfo1', 'lfo2'] as const).entries()) {
      this.lfoSettings[i].advance(frames);
      const value = this.lfos[i].advance(frames);
      this.sources[name] = this.options.lfos[i].type === 'sample-and-hold' ? 0 : value;
    }
  }

  private play([status, first, second]: number[]): void {
    const kind = status & 0xf0;
    if (kind === NOTE_ON && second > 0) this.strike(first, second / 127);
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.lift(this.keys.filter((key) => key !== first));
    else if (kind === CHANNEL_PRESSURE) this.sources.pressure = first / 127;
    else if (kind === KEY_PRESSURE && first === this.keys.at(-1)) this.sources.pressure = second / 127;
    else if (kind !== CONTROLLER) return;
    else if (first === WHEEL) this.sources.wheel = second / 127;
    else if (first === TIMBRE) this.sources.timbre = second / 127;
    else if (first === RESET_CONTROLLERS) Object.assign(this.sources, { wheel: 0, pressure: 0, timbre: 0 });
    else if (first === ALL_SOUND_OFF || first === ALL_NOTES_OFF) this.lift([]);
  }

  private strike(key: number, velocity: number): void {
    const { mono } = this.options;
    const isTied = mono?.legato && this.keys.length > 0;
    this.keys = [...this.keys.filter((other) => other !== key), key];
    this.sources.key = (key - 60) / 12;
    if (isTied) return;
    this.sources.velocity = velocity;
    for (const envelope of this.envelopes) {
      if (!mono) envelope.level = 0;
      envelope.enter(Stage.attack);
    }
    for (const lfo of this.lfos) lfo.start(0, 0);
  }

  private lift(left: number[]): void {
    if (left.length === 0 && this.keys.length > 0) for (const envelope of this.envelopes) envelope.enter(Stage.release);
    this.keys = left;
  }
}
