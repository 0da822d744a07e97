// Only compiled: Tone's own option types, given to our classes.
import { AnalogMonoSynth, AnalogOscillator, AnalogPolySynth, AnalogSynth } from 'blitloop/tone';
import * as Tone from 'tone';

declare const synth: Partial<Tone.SynthOptions>;
declare const mono: Partial<Tone.MonoSynthOptions>;
declare const fm: Partial<Tone.FMSynthOptions>;
declare const am: Partial<Tone.AMSynthOptions>;
declare const fmPoly: Partial<Tone.PolySynthOptions<Tone.FMSynth>>;
declare const fmOscillator: Partial<Tone.FMOscillatorOptions>;
declare const amOscillator: Partial<Tone.AMOscillatorOptions>;
declare const poly: Partial<Tone.PolySynthOptions<Tone.MonoSynth>>;
declare const omni: Partial<Tone.OmniOscillatorOptions>;
declare const plain: Partial<Tone.ToneOscillatorOptions>;
declare const loose: ConstructorParameters<typeof Tone.Synth>[0];
declare const type: Tone.OmniOscillator<Tone.Oscillator>['type'];

new AnalogOscillator(omni).set(plain).type = type;
new AnalogSynth(synth).set(new Tone.Synth().get()).oscillator.width.value = 0.3;
new AnalogSynth(loose).triggerRelease();
new AnalogMonoSynth(mono).set(mono).filter.Q.value = 3;
new AnalogPolySynth(synth).set(synth).triggerRelease();
new AnalogPolySynth(Tone.Synth, synth).set({ oscillator: { type: 'fatsine4', count: 5 } });
new AnalogPolySynth(Tone.MonoSynth, mono).set({ filterEnvelope: { octaves: 2 } });
new AnalogPolySynth(poly).get().filter.rolloff = -24;
new AnalogPolySynth({ voice: AnalogMonoSynth, options: { filter: { rolloff: -48 } }, volume: -6 });
new AnalogPolySynth(Tone.FMSynth, fm).set(new Tone.FMSynth().get()).get().modulationIndex.toFixed();
new AnalogPolySynth(Tone.AMSynth, am).set(new Tone.AMSynth().get()).get().harmonicity.toFixed();
new AnalogPolySynth(fmPoly).set({ modulation: { type: 'fatsquare' }, modulationEnvelope: { decay: '8n' } });
new AnalogPolySynth({ voice: Tone.AMSynth, options: { harmonicity: 2, modulation: { volume: -6 } } });
new AnalogOscillator(fmOscillator).set({ type: 'fmsine', modulationType: 'square4' }).modulationIndex.rampTo(4, 1);
new AnalogOscillator(amOscillator).set({ type: 'amtriangle' }).harmonicity.value = 2;
new Tone.PolySynth(AnalogMonoSynth, { oscillator: { type: 'pwm', modulationFrequency: 2 } });
export const anyPoly: AnalogPolySynth = new AnalogPolySynth({ maxPolyphony: 4, filter: { octaves: 2 } });

// @ts-expect-error There is no such type.
new AnalogSynth({ oscillator: { type: 'fatsaw' } });
// @ts-expect-error A Synth has no filter envelope.
new AnalogPolySynth(Tone.Synth, { filterEnvelope: {} });
// @ts-expect-error An AMSynth has no modulation index.
new AnalogPolySynth(Tone.AMSynth, { modulationIndex: 2 });
// @ts-expect-error An FMSynth has no filter.
new AnalogPolySynth(Tone.FMSynth, { filter: { type: 'lowpass' } });
