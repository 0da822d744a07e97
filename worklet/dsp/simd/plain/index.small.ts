// A lone oscillator has no filter and no voices.
export * from './controls.ts';
export * from './waves.ts';
