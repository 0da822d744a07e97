import type { SynthControls } from '../dsp/core/synth-controls.ts';
import { Synth } from '../dsp/synth/synth.ts';
import { type SynthMessage, type SynthSetup, synthDescriptors } from '../protocol/messages.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { WaveFollower } from './wave-store.ts';

export class SynthProcessor extends Processor {
  static get parameterDescriptors() {
    return synthDescriptors(sampleRate);
  }

  /** Unset once disposed of. */
  private synth: Synth | undefined;
  private readonly wave: WaveFollower;

  constructor({ processorOptions }: { processorOptions: SynthSetup }) {
    super();
    const synth = new Synth(sampleRate, processorOptions.settings, processorOptions.play, processorOptions.isPaired);
    synth.phase[0] = processorOptions.phase;
    this.synth = synth;
    this.wave = new WaveFollower(synth.engines, processorOptions);
    listen<SynthMessage>(this.port, (message) => {
      if (message.kind === 'events') synth.schedule.add(message.events);
      else if (message.kind === 'cancel') synth.cancel(message.frame);
      else if (message.kind === 'wave') this.wave.choose(message.type, message.waveId, true);
      else if (message.kind === 'unison') synth.setUnison(message.unison);
      else if (message.kind === 'play') {
        synth.phase[0] = message.phase;
        synth.configure(message.play);
        this.wave.apply();
      } else {
        this.synth = undefined;
        reply(this.port, 'ended');
      }
    });
  }

  process(_inputs: unknown, outputs: Float32Array[][], params: SynthControls): boolean {
    const { synth } = this;
    if (!synth) return finish(outputs[0]);
    this.wave.fetch();
    // Chromium's clock can lag by a block while the page is changing the graph. node-web-audio-api's is a BigInt.
    synth.now = Math.max(synth.now, Number(currentFrame));
    synth.render(params, outputs[0]);
    return true;
  }
}
