import { expect, onTestFinished, test, vi } from 'vitest';
import { createEngine } from './index.ts';
import { currentCore, openCore } from './lender.ts';

test('after a failure to get memory, later engines return to WebAssembly', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const instance = vi.spyOn(WebAssembly, 'Instance').mockImplementation(
    class {
      constructor() {
        throw new RangeError('Out of memory');
      }
    } as never,
  );
  expect(openCore().heap.isSimd).toBe(false);
  instance.mockRestore();
  for (let i = 0; i < 100; i++) createEngine(48000).dispose();
  expect(currentCore().heap.isSimd).toBe(true);
  expect(warn.mock.calls).toEqual([[expect.not.stringContaining('loadWorklet')]]);
});
