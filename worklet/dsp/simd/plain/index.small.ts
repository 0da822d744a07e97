// A lone oscillator has no filter.
export * from './controls.ts';
export * from './waves.ts';
