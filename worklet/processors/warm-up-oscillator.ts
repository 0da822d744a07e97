// Builds the default tables while the page is still waiting for the load. That takes several blocks' time, which a note
// or a change of wave must not have to wait for.

import { createControls } from '../dsp/core/controls.ts';
import { CHUNK_FRAMES } from '../dsp/core/limits.ts';
import { BlitEngine } from '../dsp/engines/blit/blit-engine.ts';
import { PLAIN_SAW } from '../dsp/engines/blit/waveform.ts';
import { Lease } from '../dsp/simd/lease.ts';

export function warmUpOscillator(): void {
  const lease = new Lease();
  const engine = new BlitEngine(sampleRate, PLAIN_SAW, lease, true);
  engine.render(createControls(), [new Float32Array(CHUNK_FRAMES)], 0, CHUNK_FRAMES);
  engine.setWave('impulse');
  lease.end();
}
