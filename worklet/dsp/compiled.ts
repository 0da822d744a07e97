// What is compiled to WebAssembly: the loops, and the portable code's entry points. Only AssemblyScript reads this file.
export { renderEngine } from './engines/blit/render-engine.ts';
export * from './simd/assembly/loops.ts';
export * from './synth/voice/entry-points.ts';
