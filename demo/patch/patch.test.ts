import fc from 'fast-check';
import { expect, it } from 'vitest';
import { resolveSynth } from '../../main-thread/synth/options.ts';
import { fit, valueAt } from '../../worklet/settings/patch/control.ts';
import { DEFAULT_PATCH, DIALS, patchOf } from '../../worklet/settings/patch/parameters.ts';
import { readLink, writeLink } from '../share/link.ts';
import { readPatch, writePatch } from './file.ts';
import { synthOptions } from './options.ts';
import { FIRST_PATCH, PatchStore } from './store.ts';

it('any values of the parameters are options that the synth takes, and survive a file and a link', () => {
  const shares = fc.array(
    fc.oneof(
      fc.constantFrom(0, 1),
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.nat(99).map((n) => n / 99),
    ),
    {
      minLength: DIALS.length,
      maxLength: DIALS.length,
    },
  );
  const holds = (list) => {
    const patch = patchOf(Float64Array.from(DIALS, (dial, i) => fit(dial, valueAt(dial, list[i])) + 0));
    expect(resolveSynth(synthOptions(patch), 44100).play.maxPolyphony).toBeLessThanOrEqual(patch.polyphony);
    expect(readPatch(writePatch(patch))).toEqual(patch);
    expect(readLink(writeLink(patch))).toEqual(patch);
  };
  fc.assert(fc.property(shares, holds), { seed: 16, numRuns: 100 });
});

it('opens a file as editors save it, and says why another is none', () => {
  const text = writePatch(FIRST_PATCH);
  const bytesOf = (buffer) => new Uint8Array(buffer).buffer;
  for (const saved of [
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    Buffer.from(text.replace(/"(\d+)"/g, '$1').replace(/\n */g, '')),
  ])
    expect(readPatch(bytesOf(saved))).toEqual(FIRST_PATCH);
  expect(() => readPatch(text.slice(0, -20))).toThrow(/must be JSON/);
  expect(() => readPatch('{}')).toThrow(/not a blitloop patch/);
  expect(() => readPatch('{ "format": "blitloop-kernel" }')).toThrow(/but is "blitloop-kernel"/);
});

it('takes back a gesture as one step, and makes it again', () => {
  const store = new PatchStore();
  for (const [time, cutoff] of [
    [0, 100],
    [50, 200],
    [5000, 300],
  ])
    store.change({ ...store.patch, cutoff }, time);
  store.change(DEFAULT_PATCH);
  const cutoffs = ['undo', 'undo', 'undo', 'undo', 'redo'].map((step) => [store[step](), store.patch.cutoff][1]);
  expect(cutoffs).toEqual([300, 200, FIRST_PATCH.cutoff, FIRST_PATCH.cutoff, 200]);
  store.change(DEFAULT_PATCH);
  expect(store.canRedo).toBe(false);
});

it('takes back a drag as one step, whichever of its parameters each move changes', () => {
  const store = new PatchStore();
  for (const [time, changes] of [{ cutoff: 100 }, { resonance: 9 }, { cutoff: 50, resonance: 8 }].entries())
    store.change({ ...store.patch, ...changes }, time, 'cutoff,resonance');
  store.undo();
  expect(store.patch).toBe(FIRST_PATCH);
});

it('opens a file with a full wavetable, in UTF-16 too', () => {
  const cycles = Array.from({ length: 256 }, (_, i) => new Float32Array(2048).fill(i / 1000));
  const text = writePatch({ ...DEFAULT_PATCH, file: { name: 'a.wav', wave: { cycles } } });
  for (const saved of [text, new Uint8Array(Buffer.from(`\ufeff${text}`, 'utf16le')).buffer])
    expect(writePatch(readPatch(saved)) === text).toBe(true);
  expect(() => readPatch(text.slice(0, -20))).toThrow(/must be JSON/);
});
