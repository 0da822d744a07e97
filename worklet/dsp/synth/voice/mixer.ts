// Takes the voices' waves through the filter and their envelopes into one mix. With a filter, voices wait here until
// they fill its lanes.
import { OUTPUT } from '../../controls/ports.ts';
import { Signal } from '../../controls/signal.ts';
import { CHUNK_FRAMES, VOICE_GAIN } from '../../limits.ts';
import { Bus, LANES } from '../../loops/arguments.ts';
import { scratchFloats } from '../../math/scratch.ts';
import { type i32, min } from '../../math/types.ts';
import { Shape } from './envelope.ts';
import { Batch, type Filter } from './filter.ts';
import { addShaped, Lane } from './lane.ts';
import { VoiceOutput } from './output.ts';
import { Target } from './routing.ts';

const waves: Float32Array[] = [];
const MONO = new Batch([], waves, 1);
const STEREO = new Batch([], waves, 2);
const NOBODY = new VoiceOutput([new Shape(1), new Shape(1)]);
for (let i = 0; i < LANES; i++) waves.push(scratchFloats(CHUNK_FRAMES));
for (let i = 0; i < LANES; i++) {
  // The targets before `pitch` are needed until the voice leaves the mixer, so each lane has its own signals for those.
  const signals: Signal[] = [];
  for (let target = 0; target < Target.count; target++)
    signals.push(i === 0 || target < Target.pitch ? new Signal() : MONO.lanes[0].signals[target]);
  MONO.lanes.push(new Lane(new Bus(waves[i], waves[i]), 1, signals));
  if (2 * i < LANES) STEREO.lanes.push(new Lane(new Bus(waves[2 * i], waves[2 * i + 1]), 2, signals));
  MONO.voices.push(NOBODY);
  STEREO.voices.push(NOBODY);
}

export class Mixer {
  /** Whether each voice has two sides. */
  isStereo: boolean = false;
  /** The frames that the waiting voices have written. */
  private from: i32 = 0;
  private to: i32 = 0;

  constructor(
    private readonly filter: Filter,
    readonly outputs: i32,
  ) {}

  private get batch(): Batch {
    return this.isStereo ? STEREO : MONO;
  }

  /** The lane in which a voice is to write these frames. Voices can be filtered together if theirs are the same. */
  openLane(from: i32, to: i32): Lane {
    if (from !== this.from || to !== this.to) this.flush();
    this.from = from;
    this.to = to;
    return this.batch.lanes[this.batch.count].open(to - from);
  }

  /** Takes the voice that has written the open lane. */
  admit(voice: VoiceOutput): void {
    const batch = this.batch;
    batch.voices[batch.count++] = voice;
    if (!this.filter.isActive || batch.count === batch.lanes.length) this.flush();
  }

  flush(): void {
    const batch = this.batch;
    const isFiltered = this.filter.isActive;
    if (batch.count > 0 && isFiltered) this.filter.run(batch, this.from, this.to);
    for (let i = 0; i < batch.count; i++) {
      const voice = batch.voices[i];
      if (!isFiltered) {
        voice.filterEnvelope.advance(this.to - this.from);
        voice.cutoff = 0;
      }
      this.mix(voice, batch.lanes[i]);
      batch.voices[i] = NOBODY;
    }
    batch.count = 0;
  }

  private mix(voice: VoiceOutput, lane: Lane): void {
    const envelope = voice.envelope;
    for (let frame = this.from, frames = 0; frame < this.to; frame += frames) {
      const gain = VOICE_GAIN * (envelope.level + envelope.slope);
      frames = min(this.to - frame, envelope.framesLeft);
      for (let side = 0; side < this.outputs; side++) {
        const signal = lane.signals[Target.gain + side];
        addShaped(
          OUTPUT.side(side),
          frame,
          lane.bus.side(side),
          frame - this.from,
          frames,
          gain,
          VOICE_GAIN * envelope.slope,
          signal,
          frame,
        );
      }
      envelope.advance(frames);
    }
  }
}
