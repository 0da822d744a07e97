import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSpelling, spell } from './spelling.ts';

test('any bytes come back from a text that needs no escapes', () => {
  const byte = fc.oneof(fc.integer({ min: 0x20, max: 0x22 }), fc.nat(255));
  const everyByte = Array.from({ length: 256 }, (_, i) => i);
  const property = fc.property(fc.array(byte), (values) => {
    const bytes = Uint8Array.from(values);
    const { text, byRank, operandsAt } = spell(bytes);
    expect(text).toMatch(/^[ -~]*$/);
    expect(text).not.toMatch(/["'`\\$<]/);
    expect(readSpelling(text, byRank, operandsAt)).toEqual(bytes);
  });
  fc.assert(property, { seed: 1, examples: [[everyByte], [[0x20]], [[]]] });
});
