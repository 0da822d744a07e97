// What a synth's voices share.
import { EASE_SECONDS } from '../../limits.ts';
import { type f64, i32 } from '../../math/types.ts';
import { Coupling } from '../../stages/fm-drive.ts';
import { Shape } from './envelope.ts';
import { Filter } from './filter.ts';
import { Layer } from './layer.ts';
import { Mixer } from './mixer.ts';
import { NoiseColor } from './noise.ts';
import { Routing } from './routing.ts';

export class Patch {
  /** The time over which a sounding note takes up a changed setting. */
  readonly easeFrames: i32;
  /** The level's envelope, and the filter's. */
  readonly shapes: Shape[];
  /** The oscillator, the second oscillator and the sub. */
  readonly layers: Layer[] = [new Layer(), new Layer(), new Layer()];
  readonly routing: Routing;
  readonly noiseColor: NoiseColor;
  readonly filter: Filter;
  readonly mixer: Mixer;
  coupling: Coupling = Coupling.phase;
  fmDelayFrames: f64 = 0;
  /** How far around a chunk any oscillator that may be sounding reads its controls. */
  reachFrames: i32 = 0;
  /** The voices from this index on are free. */
  busyCount: i32 = 0;

  constructor(
    readonly sampleRate: f64,
    outputs: i32,
  ) {
    const easeFrames = i32(EASE_SECONDS * sampleRate + 0.5);
    const routing = new Routing(sampleRate);
    const filter = new Filter(sampleRate, easeFrames, routing);
    this.easeFrames = easeFrames;
    this.shapes = [new Shape(sampleRate), new Shape(sampleRate)];
    this.routing = routing;
    this.noiseColor = new NoiseColor(sampleRate, easeFrames);
    this.filter = filter;
    this.mixer = new Mixer(filter, outputs);
  }
}
