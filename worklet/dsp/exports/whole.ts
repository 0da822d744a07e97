// All of the core. The bridge calls nothing else.
export * from './delay-loop.ts';
export * from './notes.ts';
export * from './oscillator.ts';
export * from './references.ts';
export * from './synth.ts';
