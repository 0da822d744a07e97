// The way to the speakers. Everything that sounds joins `bus`, so nothing passes the volume and the limiter by.
import { loadWorklet } from 'blitloop';

export const START_VOLUME = 0.6;

export interface Output {
  context: AudioContext;
  bus: AudioNode;
  /** Hears the bus before the volume and the limiter, which would add distortion of their own. */
  analyser: AnalyserNode;
  volume: AudioParam;
}

export async function createOutput(): Promise<Output> {
  const context = new AudioContext();
  // A browser keeps the context suspended until a gesture. For touch, only its end counts.
  for (const gesture of ['pointerdown', 'pointerup', 'keydown', 'click']) {
    addEventListener(gesture, () => context.state !== 'running' && context.resume(), true);
  }
  await loadWorklet(context);
  const bus = new GainNode(context);
  const analyser = new AnalyserNode(context, { fftSize: 32768 });
  const volume = new GainNode(context, { gain: START_VOLUME });
  const limiter = new DynamicsCompressorNode(context, { threshold: -9, knee: 3, ratio: 20, attack: 0.002 });
  // The compressor lets the start of a loud peak through; this stops it short of full scale.
  const ceiling = new WaveShaperNode(context, { curve: [-0.98, 0.98] });
  bus.connect(analyser);
  bus.connect(volume).connect(limiter).connect(ceiling).connect(context.destination);
  return { context, bus, analyser, volume: volume.gain };
}
