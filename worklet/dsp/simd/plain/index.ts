export * from './controls.ts';
export * from './filter.ts';
export * from './voices.ts';
export * from './waves.ts';
