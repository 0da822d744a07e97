// A WebAssembly memory never shrinks, so what has ended must make room for what comes next. It grows by doubling.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { ENGINE_NAMES } from '../settings/engine-table.ts';
import { createControls } from '../settings/params.ts';
import { peak, RATE } from '../testing/measure.ts';
import { on, type Patch, send, settingsOf } from '../testing/perform.ts';
import type { Core } from './core.ts';
import { createEngine } from './index.ts';
import { currentCore, openCore } from './lender.ts';
import { Synth } from './synth.ts';

const CONTROLS = { ...createControls(), cutoff: Float32Array.of(1000), hardSyncRatio: Float32Array.of(0) };
const output = new Float32Array(128);
const megabytes = (core: Core) => core.heap.bytes / 1e6;

function sound(synth: Synth, blocks = 1): void {
  for (let block = 0; block < blocks; block++) synth.render(CONTROLS, [output]);
  expect(peak(output)).toBeGreaterThan(0);
}

function holdNote(core: Core, patch: Patch): Synth {
  const synth = new Synth(core, RATE, settingsOf(patch), 1);
  send(synth, [on(0, 69)]);
  sound(synth);
  return synth;
}

const loops = (maxPolyphony: number, count = 1): Patch => ({
  maxPolyphony,
  oscillator: { engine: 'delay-loop', type: 'sawtooth', unison: { count } },
});

describe.runIf(currentCore().heap.isSimd)('synths', () => {
  test.each([
    ['blit', 1],
    ['delay-loop', 8],
  ])('on %s, made and ended with up to 128 voices, take about the room of the largest', (engine, step) => {
    const sizeAfter = (first: number) => {
      const core = openCore();
      for (let maxPolyphony = first; maxPolyphony <= 128; maxPolyphony += step)
        holdNote(core, { maxPolyphony, oscillator: { engine, type: 'sawtooth' } }).end();
      return megabytes(core);
    };
    expect(sizeAfter(step)).toBeLessThanOrEqual(2 * sizeAfter(128));
  });

  test('stop growing when the engine is switched again and again under a note', () => {
    const core = openCore();
    const synth = holdNote(core, { maxPolyphony: 8 });
    const sizeAfter = (rounds: number) => {
      for (let i = 0; i < rounds * ENGINE_NAMES.length; i++) {
        const oscillator = { engine: ENGINE_NAMES[i % ENGINE_NAMES.length] };
        synth.configure(settingsOf({ maxPolyphony: 8, oscillator }));
        sound(synth, 1 + (i % 11));
      }
      return megabytes(core);
    };
    const early = sizeAfter(5);
    expect(sizeAfter(40)).toBe(early);
  });

  test('of 256 delay loops, set to 32 voices of 32, take the room of the two patches and no more', () => {
    const core = openCore();
    const synth = holdNote(core, loops(256));
    const before = megabytes(core);
    synth.configure(settingsOf(loops(32, 32)));
    sound(synth);
    expect(megabytes(core)).toBeLessThanOrEqual(5 * before);
  });
});

describe('the engines of blitloop/dsp', () => {
  test('render silence once disposed of, and leave the others alone', () => {
    const [first, second] = [0, 1].map(() => createEngine(RATE, { type: 'sawtooth' }));
    first.dispose();
    first.dispose();
    first.start();
    first.setWave('square');
    first.setUnison({ count: 3 });
    first.render(CONTROLS, [output.fill(1)], 0, 128);
    expect(peak(output)).toBe(0);
    for (let i = 0; i < 100; i++) createEngine(RATE, { type: 'square' }).dispose();
    second.render(CONTROLS, [output], 0, 128);
    const fresh = new Float32Array(128);
    createEngine(RATE, { type: 'sawtooth' }).render(CONTROLS, [fresh], 0, 128);
    expect(output).toEqual(fresh);
  });

  describe.runIf(currentCore().heap.isSimd).each([
    ['blit', 5000, 32],
    ['delay-loop', 100, 8],
  ])('on %s', (engine, count, voices) => {
    const make = () => createEngine(RATE, { engine, type: 'sawtooth', unison: { count: voices } });

    test('take no more memory if they are disposed of', () => {
      const core = openCore();
      const before = megabytes(core);
      for (let i = 0; i < count; i++) make().dispose();
      expect(currentCore()).toBe(core);
      expect(megabytes(core)).toBe(before);
    });

    test('are otherwise left in small memories that the garbage collector frees', async () => {
      const cores = [new WeakRef(openCore())];
      // The room that small engines have left is no reason to let large ones in.
      disposeOfMany();
      for (let i = 0; i < count; i++) {
        make();
        if (cores.at(-1).deref() !== currentCore()) cores.push(new WeakRef(currentCore()));
      }
      expect(cores.length).toBeGreaterThan(1);
      expect(Math.max(...cores.map((core) => megabytes(core.deref())))).toBeLessThan(100);
      await collectGarbage();
      expect(cores.slice(0, -1).filter((core) => core.deref()).length).toBe(0);
    });
  });
});

function disposeOfMany(): void {
  for (const engine of Array.from({ length: 100 }, () => createEngine(RATE))) engine.dispose();
}

/** A weak reference holds its target until the program yields. */
async function collectGarbage(): Promise<void> {
  setFlagsFromString('--expose-gc');
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext('gc')();
}
