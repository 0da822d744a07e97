// Many voices in one renderer. An event renders only the voice that it touches up to its frame, so that timing is
// exact and a busy block costs no more than its events.

import { CHUNK_FRAMES, type Engine } from '../core/engine.ts';
import type { Unison } from '../core/placement.ts';
import type { SynthControls } from '../core/synth-controls.ts';
import type { Settings } from '../options/oscillator.ts';
import type { PlaySettings } from '../options/synth.ts';
import { buildEngine } from '../stages/build-engine.ts';
import { Keyboard } from './notes/keyboard.ts';
import { Schedule } from './notes/schedule.ts';
import { Desk } from './voice/shared-controls.ts';
import { Voice } from './voice/voice.ts';

/** Bounds a chunk's work. More events than this in one chunk run over into the next. */
const MAX_EVENTS = 2048;

export class Synth {
  readonly engines: Engine[] = [];
  readonly schedule = new Schedule();
  /** Cycles added to every voice's phase. */
  readonly phase = new Float32Array(1);
  /** The frame that `render` begins at. It moves on by itself. */
  now = 0;
  private readonly desk: Desk;
  private readonly keyboard: Keyboard;
  private settings: Settings;
  /** Frames until the last voice's fade has left the mix. */
  private busyFrames = 0;

  constructor(sampleRate: number, settings: Settings, play: PlaySettings, isPaired = false) {
    this.settings = settings;
    this.desk = new Desk(sampleRate, play, settings.unison.width > 0 ? 2 : 1);
    this.keyboard = new Keyboard(this.desk, this.schedule);
    this.keyboard.isPaired = isPaired;
    this.configure(play);
  }

  configure(play: PlaySettings): void {
    const { desk } = this;
    const { voices } = this.keyboard;
    desk.settings = play;
    while (voices.length < play.maxPolyphony) {
      const engine = buildEngine(desk.sampleRate, this.settings);
      this.engines.push(engine);
      voices.push(new Voice(desk, engine, this.phase));
    }
    for (const voice of voices) voice.refresh();
    this.keyboard.fit();
  }

  setUnison(unison: Unison): void {
    this.settings = { ...this.settings, unison };
    for (const engine of this.engines) engine.setUnison(unison);
  }

  cancel(frame: number): void {
    this.keyboard.cancel(frame);
  }

  render(controls: SynthControls, outputs: readonly Float32Array[]): void {
    const { desk, schedule, keyboard } = this;
    const { voices } = keyboard;
    const length = outputs[0].length;
    for (let from = 0, frames = 0; from < length; from += frames, this.now += frames) {
      frames = Math.min(CHUNK_FRAMES, length - from);
      const last = this.now + frames - 1;
      if (this.busyFrames <= 0 && !(schedule.size > 0 && schedule.entries[0] <= last)) {
        for (let side = 0; side < outputs.length; side++) outputs[side].fill(0, from, from + frames);
        continue;
      }
      desk.load(controls, from, frames);
      keyboard.chunkStart = this.now;
      for (let count = 0; count < MAX_EVENTS && schedule.size > 0 && schedule.entries[0] <= last; count++) {
        schedule.take();
        keyboard.handle(Math.max(0, Math.ceil(schedule.event[0]) - this.now) | 0);
        this.busyFrames = frames + desk.fadeFrames + 1;
      }
      this.busyFrames -= frames;
      for (let i = 0; i < voices.length; i++) {
        const voice = voices[i];
        if (!voice.isFree) {
          if (!voice.coast(frames)) voice.renderTo(frames);
          this.busyFrames = desk.fadeFrames + 1;
        }
        voice.cursor = 0;
      }
      for (let side = 0; side < desk.buses.length; side++) desk.buses[side].emit(outputs[side], from, frames);
    }
  }
}
