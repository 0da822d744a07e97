// Makes the reference engines from settings that have been checked.
import type { EngineMaker } from '../engines/engine.ts';
import { MonoMaker } from '../engines/mono/mono-engine.ts';
import type { VoiceMaker } from '../engines/mono/mono-voice.ts';
import { Additive } from '../engines/series/additive.ts';
import { Dsf } from '../engines/series/dsf.ts';
import { SeriesMaker } from '../engines/series/series-voice.ts';
import { SincM } from '../engines/series/sincm.ts';
import { WaveguideMaker } from '../engines/waveguide/waveguide-maker.ts';
import type { f64, i32 } from '../math/types.ts';

/** An engine of such voices. A train of impulses cannot make a sine, so `sines` play that. */
export function createMonoMaker(voices: VoiceMaker, sines: VoiceMaker): EngineMaker {
  return new MonoMaker(voices, sines);
}

/**
 * `form` is its place in the list of forms, and `stringDecaySeconds` may be infinite. Add the envelope's spans, in
 * order and from time 0, before a voice is made.
 */
export function createWaveguideMaker(form: i32, stringDecaySeconds: f64): WaveguideMaker {
  return new WaveguideMaker(form, 1 / stringDecaySeconds);
}

export function addWaveguideSpan(maker: WaveguideMaker, startSeconds: f64, nepers: f64, nepersPerSecond: f64): void {
  maker.addSpan(startSeconds, nepers, nepersPerSecond);
}

export function createSincMMaker(): VoiceMaker {
  return new SeriesMaker(new SincM());
}

export function createDsfMaker(rolloff: f64): VoiceMaker {
  return new SeriesMaker(new Dsf(rolloff));
}

export function createAdditiveMaker(): VoiceMaker {
  return new SeriesMaker(new Additive());
}
