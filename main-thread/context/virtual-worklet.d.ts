// Made by scripts/worklet-plugin.ts.
declare module 'virtual:worklet' {
  /** The processors as one script. */
  export const source: string;
  /** A hash of that script, which its processors' names carry. */
  export const buildId: string;
}
