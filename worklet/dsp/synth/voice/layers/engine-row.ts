// An engine for each voice, all with the same settings. An engine cannot be copied, and so cannot fade into itself. So what is
// continuous moves in steps too small to click, and the rest waits for a moment of silence.
import type { Engine } from '../../../core/engine.ts';
import { CHUNK_FRAMES } from '../../../core/limits.ts';
import type { Settings } from '../../../options/oscillator.ts';
import { LiveSettings } from './live-settings.ts';

/** The most in one frame: of the phase, of the spread, and of the angle whose sine is the width. */
const CYCLES = 0.02 / CHUNK_FRAMES;
const CENTS = 2 / CHUNK_FRAMES;
const RADIANS = 0.002 / CHUNK_FRAMES;

type Playable = Pick<Engine, 'setWave' | 'setUnison'>;

export class EngineRow<Each extends Playable> {
  readonly engines: Each[] = [];
  readonly settings: Settings;
  readonly live = new LiveSettings();
  /** The `phase` param over this chunk. */
  phase: Float32Array;
  isStereo = false;
  private readonly onePhase = new Float32Array(1);
  private readonly phases = new Float32Array(CHUNK_FRAMES);
  private readonly wanted: LiveSettings;
  private readonly build: (settings: Settings, index: number) => Each;

  constructor(settings: Settings, wanted: LiveSettings, build: (settings: Settings, index: number) => Each) {
    this.settings = { ...settings, unison: this.live.unison, masterJoins: true };
    this.wanted = wanted;
    this.build = build;
    this.phase = this.onePhase;
    this.leap();
  }

  get needsSilence(): boolean {
    return !this.live.isAkin(this.wanted) || (this.wanted.unison.width > 0 && !this.isStereo);
  }

  grow(count: number): void {
    while (this.engines.length < count) {
      const engine = this.build(this.settings, this.engines.length);
      engine.setWave(this.live.type, this.live.wavetable);
      this.engines.push(engine);
    }
  }

  leap(): void {
    const { engines, live } = this;
    live.copy(this.wanted);
    this.isStereo = live.unison.width > 0;
    this.onePhase[0] = live.phase % 1;
    this.phase = this.onePhase;
    for (let i = 0; i < engines.length; i++) {
      engines[i].setWave(live.type, live.wavetable);
      engines[i].setUnison(live.unison);
    }
  }

  /** Moves towards what is wanted over a chunk, and tells whether it did. */
  glide(frames: number): boolean {
    const { engines, live, wanted, phases } = this;
    const { unison } = live;
    this.phase = this.onePhase;
    if (frames === 0 || live.equals(wanted)) return false;
    if (live.phase !== wanted.phase) {
      const way = wanted.phase - live.phase - Math.round(wanted.phase - live.phase);
      const step = Math.max(-CYCLES, Math.min(CYCLES, way / frames));
      for (let i = 0; i < frames; i++) phases[i] = (live.phase % 1) + step * (i + 1);
      live.phase = Math.abs(step) < CYCLES ? wanted.phase : live.phase + step * frames;
      this.onePhase[0] = live.phase % 1;
      this.phase = phases;
    }
    const cents = wanted.unison.spread - unison.spread;
    const angle = Math.asin(unison.width);
    const turn = Math.asin(wanted.unison.width) - angle;
    if (cents === 0 && turn === 0) return true;
    unison.spread =
      Math.abs(cents) > CENTS * frames ? unison.spread + Math.sign(cents) * CENTS * frames : wanted.unison.spread;
    unison.width =
      Math.abs(turn) > RADIANS * frames ? Math.sin(angle + Math.sign(turn) * RADIANS * frames) : wanted.unison.width;
    for (let i = 0; i < engines.length; i++) engines[i].setUnison(unison);
    return true;
  }
}
