// Made by scripts/worklet-plugin.ts.
declare module 'virtual:worklet' {
  /** The processors as one script: all of them, or in `blitloop/oscillator` those of the default engine. */
  export const source: string;
  /** A hash of that script, which its processors' names carry. */
  export const buildId: string;
  /** The same hash for the whole worklet of this release, which can stand in for the smaller one. */
  export const wholeBuildId: string;
}

/** The core in plain JavaScript, as a script to add beside that one. */
declare module 'virtual:plain-path' {
  export const source: string;
}

/** The plugin's processor, with both paths. */
declare module 'virtual:plugin-worklet' {
  export const source: string;
  export const buildId: string;
}

declare module '*.css?inline' {
  const text: string;
  export default text;
}
