import { expect, it } from 'vitest';
import { DEFAULT_PATCH } from '../../worklet/settings/patch/parameters.ts';
import { presetNamed } from '../../worklet/settings/patch/presets.ts';
import { FIRST_PATCH } from '../patch/store.ts';
import { fundamentalHz, patchObstacle, pitchObstacle } from './partials.ts';
import { triggerFrame } from './scope.ts';

it.each([0, 0.2, 0.5, 0.9])('triggers where the fundamental rises, under a louder partial, from phase %f', (start) => {
  const period = 109.09;
  const angle = (frame: number) => 2 * Math.PI * (start + frame / period);
  const samples = new Float32Array(4096).map((_, i) => Math.sin(angle(i)) + 2 * Math.cos(5 * angle(i)));
  expect(Math.cos(angle(triggerFrame(samples, period)))).toBeCloseTo(1, 3);
});

it('finds the period that a carrier and its modulator share', () => {
  const hzAt = (ratio) => fundamentalHz({ ...DEFAULT_PATCH, type2: 'sine', semitones2: 12 * Math.log2(ratio) }, 69);
  expect([3, 1.5, 0.75].map(hzAt)).toEqual([440, 220, 110]);
});

it('measures only periodic patches', () => {
  const names = ['Pure saw', 'FM bass', 'Supersaw', 'Wind', 'Drawbars', 'Nylon string', 'Tubular bell', 'Clavinet'];
  expect(names.filter((name) => !patchObstacle(presetNamed(name)))).toEqual(['Pure saw', 'FM bass']);
  expect(patchObstacle(FIRST_PATCH)).toBeUndefined();
});

it('refuses pitches whose aliases could not be seen', () => {
  expect(pitchObstacle(440, 48000, 1.5)).toBeUndefined();
  expect(pitchObstacle(480, 48000, 1.5)).toMatch(/hide/);
  expect(pitchObstacle(33, 48000, 1.5)).toMatch(/too close/);
});
