import { expect, test } from 'vitest';
import { isMidiReset } from './midi-reset.ts';

test('System Reset and both levels of General MIDI On are resets, for any device', () => {
  for (const bytes of [[0xff], [0xff, 0, 0], [0xf0, 0x7e, 0x7f, 9, 1, 0xf7], Uint8Array.of(0xf0, 0x7e, 16, 9, 3, 0xf7)])
    expect(isMidiReset(bytes), `${bytes}`).toBe(true);
});

test("a file's meta events, General MIDI Off, an identity request and the clock are not", () => {
  const meta = [
    [0xff, 0x2f, 0],
    [0xff, 0x51, 3, 7, 161, 32],
    [0xff, 0, 2, 0, 0],
  ];
  for (const bytes of [...meta, [0xf0, 0x7e, 0x7f, 9, 2, 0xf7], [0xf0, 0x7e, 0x7f, 6, 1, 0xf7], [0xf8], []])
    expect(isMidiReset(bytes), `${bytes}`).toBe(false);
});
