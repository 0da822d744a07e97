// What is compiled to WebAssembly for `blitloop/oscillator`: only the loops, as the portable code would add 6 kB.
// Only AssemblyScript reads this file.
export * from './simd/assembly/controls.ts';
export * from './simd/assembly/waves.ts';
