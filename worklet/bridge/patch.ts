// Writes a synth's settings into the core: all but its oscillators and its keyboard.
import { CurveKind } from '../dsp/synth/voice/envelope.ts';
import { LfoType } from '../dsp/synth/voice/lfo.ts';
import { Source, Target } from '../dsp/synth/voice/routing.ts';
import { LFO_TYPES, ROUTE_SOURCES, ROUTE_TARGETS } from '../settings/routes.ts';
import type { ChainSettings, Coupling, ShapeSettings, SynthSettings } from '../settings/synth.ts';
import type { Core } from './core.ts';
import type { Calls, Made } from './handles.ts';

type Synth = Made<'createSynth'>;

/** In the core's order. */
const FILTER_TYPES: ChainSettings['type'][] = [
  'lowpass',
  'bandpass',
  'highpass',
  'notch',
  'allpass',
  'peaking',
  'lowshelf',
  'highshelf',
];
const COUPLINGS: Coupling[] = ['phase', 'frequency', 'amplitude'];
const TONE_CURVES = { linear: CurveKind.line, exponential: CurveKind.approach };

function writeSources(calls: Calls, synth: Synth, settings: SynthSettings): void {
  const { oscillator, oscillator2, sub, noise, fmIndex, fmDelay, coupling = 'phase' } = settings;
  calls.setBase(synth, Target.level, oscillator.level);
  calls.setBase(synth, Target.position, oscillator.position ?? 0);
  calls.setBase(synth, Target.level2, oscillator2 ? oscillator2.level : 0);
  calls.setBase(synth, Target.fmIndex, oscillator2 ? fmIndex : 0);
  calls.setBase(synth, Target.subLevel, sub ? sub.level : 0);
  calls.setBase(synth, Target.noise, noise ? noise.level : 0);
  if (sub) calls.setBase(synth, Target.subPitch, -12 * sub.octaves);
  if (noise) calls.setNoiseColor(synth, noise.color === 'pink');
  if (!oscillator2) return;
  // The `detune` param moves the whole voice, but the option that sets it is the first oscillator's own.
  calls.setBase(synth, Target.pitch2, oscillator2.semitones + (oscillator2.detune - oscillator.detune) / 100);
  calls.setBase(synth, Target.position2, oscillator2.position ?? 0);
  calls.setBase(synth, Target.duty2, oscillator2.duty);
  calls.setBase(synth, Target.hardSyncRatio2, oscillator2.hardSyncRatio || 1);
  calls.setSecondLayer(synth, oscillator2.leak, oscillator2.hardSyncRatio > 0, COUPLINGS.indexOf(coupling), fmDelay);
}

function writeModulation(calls: Calls, synth: Synth, settings: SynthSettings): void {
  const { lfos, modulation, oscillator2, tempo = 120 } = settings;
  for (let i = 0; i < 2; i++) {
    const lfo = lfos[i];
    if (lfo) {
      const { type, beats, phase = 0, delay, retrigger } = lfo;
      const hertz = beats ? Math.min(1000, tempo / 60 / beats) : lfo.frequency;
      calls.setLfo(synth, i, LFO_TYPES.indexOf(type), hertz, beats ?? 0, phase, delay, retrigger);
    } else calls.setLfo(synth, i, LfoType.none, 0, 0, 0, 0, false);
  }
  calls.clearRoutes(synth);
  for (const { from, via, to, amount } of modulation) {
    if (amount === 0 || (!oscillator2 && (to === 'level2' || to === 'fmIndex'))) continue;
    const scale = via ? ROUTE_SOURCES.indexOf(via) : Source.one;
    calls.addRoute(synth, ROUTE_SOURCES.indexOf(from), scale, ROUTE_TARGETS.indexOf(to), amount);
  }
}

function writeEnvelope(core: Core, synth: Synth, index: number, shape: ShapeSettings): void {
  const { heap } = core;
  const { attack, decay, sustain, release, curves } = shape;
  heap.calls.setEnvelope(synth, index, attack, decay, sustain, release, curves !== undefined);
  for (let stage = 0; stage < 3; stage++) {
    const curve = curves?.[stage];
    if (typeof curve === 'object') {
      heap.doubles(heap.calls.setCurve(synth, index, stage, CurveKind.levels, curve.length), curve.length).set(curve);
      core.addLitter(1);
    } else {
      const own = stage === 0 ? CurveKind.line : CurveKind.fall;
      heap.calls.setCurve(synth, index, stage, curve ? TONE_CURVES[curve] : own, 0);
    }
  }
}

function writeFilter(calls: Calls, synth: Synth, filter: ChainSettings): void {
  const { type, slope, sections, Q, gain = 0, octaves, keyTracking, exponent = -1 } = filter;
  if (type === 'ladder') calls.setLadder(synth, filter.resonance ?? 0, filter.drive ?? 0);
  else calls.setFilter(synth, FILTER_TYPES.indexOf(type), sections ?? slope / 12, sections !== undefined, Q, gain);
  calls.setSweep(synth, octaves, keyTracking, exponent);
}

export function writePatch(core: Core, synth: Synth, settings: SynthSettings): void {
  const { calls } = core.heap;
  const { envelope, filter } = settings;
  writeSources(calls, synth, settings);
  writeModulation(calls, synth, settings);
  writeEnvelope(core, synth, 0, envelope);
  writeEnvelope(core, synth, 1, filter ? filter.envelope : envelope);
  if (filter) writeFilter(calls, synth, filter);
  else calls.removeFilter(synth);
}
