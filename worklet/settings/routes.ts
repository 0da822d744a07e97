// What a synth's modulation comes from and goes to. The core numbers them in this order.

export const ROUTE_SOURCES = [
  'lfo1',
  'lfo2',
  'envelope',
  'filterEnvelope',
  'velocity',
  'random',
  'key',
  'wheel',
  'pressure',
  'timbre',
] as const;

export const ROUTE_TARGETS = [
  'cutoff',
  'gain',
  'pan',
  'pitch',
  'pitch2',
  'fmIndex',
  'hardSyncRatio',
  'duty',
  'duty2',
  'level',
  'level2',
  'noise',
  'position',
  'position2',
] as const;

export const LFO_TYPES = ['sine', 'triangle', 'sawtooth', 'square', 'sample-and-hold'] as const;

export interface Route {
  from: (typeof ROUTE_SOURCES)[number];
  to: (typeof ROUTE_TARGETS)[number];
  /** In the unit of `to`. */
  amount: number;
  /** A second source, which scales the first. */
  via?: (typeof ROUTE_SOURCES)[number];
}
