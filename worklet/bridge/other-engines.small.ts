// `blitloop/oscillator` has no other engine.
export const otherEngine = (): undefined => undefined;
