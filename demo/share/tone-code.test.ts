// The browser tests play the exported module, and compare its sound with the synth's.
import { expect, it } from 'vitest';
import { presetNamed } from '../../worklet/settings/patch/presets.ts';
import { FIRST_PATCH } from '../patch/store.ts';
import { toneCodeFor } from './tone-code.ts';
import { toneObstacles } from './tone-obstacles.ts';

it.each([
  ['Pure saw', []],
  ['Wind', ['noise', 'an LFO that waits or restarts for each note', 'a route from random to pan']],
  ['Acid bass', ['a ladder in a mono voice', 'a route from velocity to cutoff']],
  ['Trance pluck', ['a filter slope of 24 dB']],
  ['Tubular bell', ['a route from envelope to fmIndex via velocity']],
])('names what stands in the way of %s', (name, obstacles) => {
  expect(toneObstacles(presetNamed(name))).toEqual(obstacles);
});

it.each([
  [{ voicing: 'legato', glide: 0.3 }, /glide/],
  [{ voicing: 'mono', filterAttack: 0.5 }, /restarts an attack/],
  [{ voicing: 'mono', engine: 'delay-loop', stringDecay: 1 }, /plucked string/],
  [{ filter: 'off', type2: 'sine', fmIndex: 1, syncRatio: 2 }, /FM with/],
  [{ filter: 'ladder', subLevel: 0.5 }, /ladder/],
  [{ scale: { name: 'a.scl', cents: [150] } }, /scale/],
])('refuses %j, which Tone would play differently', (changes, obstacle) => {
  expect(toneObstacles({ ...FIRST_PATCH, ...changes })).toEqual([expect.stringMatching(obstacle)]);
});

it('says that it leaves out the routes that need MIDI, where there are any', () => {
  expect(toneCodeFor(FIRST_PATCH)).toContain('mod wheel');
  expect(toneCodeFor({ ...FIRST_PATCH, wheelVibrato: 0, pressureCutoff: 0, pressureSwell: 0 })).not.toContain('wheel');
});

it("imports the reader for a file's table", () => {
  const file = { name: 'a.wav', wave: { cycles: [new Float32Array(600)] } };
  expect(toneCodeFor({ ...FIRST_PATCH, type: 'wavetable', wavetable: 'file', file })).toMatch(
    /^import { readWavetable } from 'blitloop';.*fetch\('.\/a.wav'\).*periodicWave: wavetable/s,
  );
});
