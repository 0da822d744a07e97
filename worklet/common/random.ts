/** Numbers from 0 to 1 that depend only on the seed: Marsaglia's 32-bit xorshift, with shifts 13, 17 and 5. */
export function createRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
