// Made by scripts/vector-plugin.ts.
declare module 'virtual:vector-loops' {
  /** `assembly/`, compiled, in the form that compresses best. */
  export const letters: string;
}
