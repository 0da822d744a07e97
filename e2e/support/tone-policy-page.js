// Plays an AnalogOscillator from a hosted worklet, or in Tone's default context.
import { loadWorklet } from 'blitloop';
import { AnalogOscillator } from 'blitloop/tone';
import * as Tone from 'tone';

globalThis.loaded = Tone.loaded;

globalThis.playHosted = async () => {
  const context = new Tone.OfflineContext(new OfflineAudioContext(1, 4800, 48000));
  await loadWorklet(context.rawContext, { url: '/worklet.js' });
  new AnalogOscillator({ context }).toDestination().start(0);
  return Math.max(...(await context.render()).getChannelData(0));
};

globalThis.playDefault = () => {
  new AnalogOscillator().start();
  return Tone.loaded().catch(String);
};
