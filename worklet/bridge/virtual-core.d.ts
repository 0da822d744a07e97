// Made by scripts/core-plugin.ts.
declare module 'virtual:compiled-core' {
  /** The WebAssembly. Each byte is spelt as its place in `byRank`: one digit, after a carry of 1 or 2 if need be. */
  export const text: string;
  /** The digits, and then the two carries. */
  export const letters: string;
  export const byRank: number[];
}
