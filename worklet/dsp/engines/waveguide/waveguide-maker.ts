// The waveguide engine's options.
import type { f64, i32 } from '../../math/types.ts';
import { type MonoVoice, VoiceMaker } from '../mono/mono-voice.ts';
import { ClassicSine, WAVEGUIDE_FORM } from './classic-sine.ts';
import { DecaySpan } from './recursive-sine.ts';
import { WaveguideVoice } from './waveguide-voice.ts';

export class WaveguideMaker extends VoiceMaker {
  private readonly spans: DecaySpan[] = [];

  constructor(
    private readonly form: i32,
    /** As the delay loop's sine, it also decays as that string does. */
    private readonly stringNepersPerSecond: f64,
  ) {
    super();
  }

  addSpan(startSeconds: f64, nepers: f64, nepersPerSecond: f64): void {
    const added = this.stringNepersPerSecond;
    this.spans.push(new DecaySpan(startSeconds, nepers + added * startSeconds, nepersPerSecond + added));
  }

  createVoice(sampleRate: f64): MonoVoice {
    if (this.form === WAVEGUIDE_FORM) return new WaveguideVoice(sampleRate, this.spans);
    return new ClassicSine(sampleRate, this.spans, this.form);
  }
}
