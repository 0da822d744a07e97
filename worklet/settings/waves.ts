// The names of the waves, in the core's order.

export const WAVE_TYPES = ['sine', 'square', 'sawtooth', 'triangle', 'impulse', 'bipolar-impulse', 'custom'] as const;

export type WaveType = (typeof WAVE_TYPES)[number];
