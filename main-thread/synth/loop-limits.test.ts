import { expect, test } from 'vitest';
import { openCore } from '../../worklet/bridge/lender.ts';
import { Synth } from '../../worklet/bridge/synth.ts';
import { loopBytes } from './loop-limits.ts';
import { resolveSynth, settingsOf } from './options.ts';

const HEAVY = { legato: 0.02, excitation: 'noise', crossfade: 8 } as const;
const part = (count: number, loop = {}) =>
  ({ engine: 'delay-loop', type: 'sawtooth', unison: { count }, loop }) as const;

test('the largest delay loops are allowed up to 96 kHz, and refused where they cannot fit', () => {
  const both = (loop = {}) => ({ maxPolyphony: 32, oscillator: part(32, loop), oscillator2: part(32, loop) });
  expect(resolveSynth(both(HEAVY), 96000).play.maxPolyphony).toBe(32);
  expect(resolveSynth(both(), 192000).play.maxPolyphony).toBe(32);
  expect(() => resolveSynth(both(HEAVY), 192000)).toThrow(/fit in memory at 192000 Hz, maxPolyphony .* 21, but is 32/);
});

test.each([
  [48000, {}],
  [96000, HEAVY],
])('the estimate at %i Hz for %o is what the core takes', (rate, loop) => {
  const core = openCore();
  const addressAfter = (count: number) => {
    const settings = settingsOf(resolveSynth({ maxPolyphony: 4, oscillator: part(count, loop) }, rate));
    new Synth(core, rate, settings, 1);
    // Nothing has been freed, so a large new object lies at the end of what is in use.
    const end = Number(core.heap.calls.startEventLog(core.heap.calls.createSynth(rate, 1)));
    return { end, estimate: 12 * count * loopBytes(settings.oscillator, rate) };
  };
  const [first, second] = [addressAfter(1), addressAfter(16)];
  expect((second.end - first.end) / second.estimate).toBeCloseTo(1, 1);
});
