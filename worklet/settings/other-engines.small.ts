// `blitloop/oscillator` has no other engine.

export const OTHER_GROUP_KEYS = { loop: [], waveguide: [], dsf: [] };

export function resolveOtherEngines({ engine = 'blit' }: { engine?: string }) {
  if (engine === 'blit') return { dsf: { rolloff: 1 } };
  const message = `blitloop/oscillator has only the engine "blit". For "${engine}", import from "blitloop".`;
  throw new DOMException(message, 'NotSupportedError');
}
