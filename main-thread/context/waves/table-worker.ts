// The Worker that builds large wavetables. They go straight to the audio thread, since Firefox copies whatever is
// posted there, which takes nearly as long as the building.

import type { CheckedCoefficients } from '../../../worklet/settings/custom-wave.ts';
import { buffersOf, buildWavetable } from '../../../worklet/tables/wavetable.ts';

export interface TableRequest {
  wave: CheckedCoefficients;
  peakPoints: number;
}

addEventListener('message', ({ data: [waveId, request], ports: [port] }: MessageEvent<[string, TableRequest]>) => {
  const wavetable = buildWavetable(request.wave, request.peakPoints);
  port.onmessage = () => {
    port.close();
    postMessage(waveId);
  };
  port.postMessage(wavetable, buffersOf(wavetable));
});
