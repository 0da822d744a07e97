// Builds the default tables while the page is still waiting for the load. That takes several blocks' time, which a note
// or a change of wave must not have to wait for.
import type { Core } from '../bridge/core.ts';
import { Oscillator } from '../bridge/oscillator.ts';
import { CHUNK_FRAMES } from '../dsp/limits.ts';
import { createControls } from '../settings/params.ts';
import { PLAIN_PART } from '../settings/plain-part.ts';

export function warmUpOscillator(core: Core): void {
  const oscillator = new Oscillator(core, sampleRate, PLAIN_PART);
  oscillator.render(createControls(), [new Float32Array(CHUNK_FRAMES)], 0, CHUNK_FRAMES);
  oscillator.setWave('impulse');
  oscillator.end();
}
