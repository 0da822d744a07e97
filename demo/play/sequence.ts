// A short piece on Tone's Transport: the panel's patch plays the tune, over a bass from blitloop/tone.
// This module is loaded on demand, since it brings Tone with it.
import { AnalogSynth } from 'blitloop/tone';
import { getContext, getTransport, Midi, Sequence, setContext } from 'tone';
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';

const BARS = [
  { root: 36, chord: [60, 63, 67, 70, 74] },
  { root: 32, chord: [56, 60, 63, 67, 72] },
  { root: 39, chord: [58, 63, 65, 67, 70] },
  { root: 34, chord: [58, 62, 65, 69, 72] },
];
const FIGURE = [0, 2, 3, 1, 4, 2, 3, 2, 0, 2, 4, 1, 3, 4, 2, 1];
const BASS_STEPS = [0, 3, 6, 8, 11, 14];

/** Puts Tone on the page's context, so that it passes through the same displays and limiter. */
function adopt(context: AudioContext): void {
  if (getContext().rawContext === context) return;
  // Tone expects the listener's params, which Firefox lacks.
  for (const name of ['position', 'forward', 'up'].flatMap((vector) => [...'XYZ'].map((axis) => vector + axis))) {
    if (!(name in context.listener)) Object.assign(context.listener, { [name]: context.createGain().gain });
  }
  setContext(context, true);
}

/** Returns the function that stops it. */
export function startSequence({ context, bus }: Output, player: Player): () => void {
  adopt(context);
  const bass = new AnalogSynth({
    volume: -21,
    oscillator: { type: 'square', duty: 0.3 },
    envelope: { attack: 0.004, decay: 0.2, sustain: 0.5, release: 0.1 },
    filter: { frequency: 180, Q: 2, octaves: 3, envelope: { attack: 0.002, decay: 0.18, sustain: 0.1 } },
  }).connect(bus);
  const steps = BARS.flatMap((bar) => FIGURE.map((degree, step) => ({ ...bar, degree, step })));
  let lastBassTime = 0;
  const sequence = new Sequence(
    (time, { root, chord, degree, step }) => {
      // After a stall, steps that are overdue are dropped instead of piling up.
      if (time < context.currentTime) return;
      player.tap(chord[degree], step % 4 ? 0.11 : 0.25, time, step % 4 ? 0.55 : 0.8);
      if (!BASS_STEPS.includes(step) || time <= lastBassTime) return;
      bass.triggerAttackRelease(Midi(root).toFrequency(), '16n', time);
      lastBassTime = time;
    },
    steps,
    '16n',
  ).start(0);
  const transport = getTransport();
  transport.bpm.value = 104;
  transport.start();
  return () => {
    sequence.dispose();
    transport.stop();
    bass.dispose();
  };
}
