// Made by scripts/core-plugin.ts: the WebAssembly, as a `Spelling`.
declare module 'virtual:compiled-core' {
  export const text: string;
  export const byRank: number[];
  export const operandsAt: number;
}
