// Made by scripts/worklet-plugin.ts.
declare module 'virtual:worklet' {
  /** The processors as one script: all of them, or in `blitloop/oscillator` those of the default engine. */
  export const source: string;
  /** A hash of that script, which its processors' names carry. */
  export const buildId: string;
  /** The same hash for the whole worklet of this release, which can stand in for the smaller one. */
  export const wholeBuildId: string;
}

/** The same for the plugin's processor. */
declare module 'virtual:plugin-worklet' {
  export const source: string;
  export const buildId: string;
}

declare module '*.css?inline' {
  const text: string;
  export default text;
}
