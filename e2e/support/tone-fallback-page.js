// Gives the RMS of a sine in one of Tone's wrapped contexts, whose audio thread has first run a script.
import { AnalogOscillator } from 'blitloop/tone';
import { Offline } from 'tone';

globalThis.playAfter = async (script) => {
  const build = async (context) => {
    await context.rawContext.audioWorklet.addModule(script);
    new AnalogOscillator().toDestination().start(0);
  };
  const x = (await Offline(build, 0.1, 1)).getChannelData(0);
  return Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length).toFixed(2);
};
