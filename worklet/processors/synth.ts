import type { SynthControls } from '../dsp/core/synth-controls.ts';
import { openLoops } from '../dsp/simd/index.ts';
import { Lease } from '../dsp/simd/lease.ts';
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
    openLoops();
    const lease = new Lease();
    const synth = new Synth(
      sampleRate,
      processorOptions.settings,
      processorOptions.play,
      lease,
      processorOptions.isPaired,
    );
    synth.bank.phase[0] = processorOptions.phase;
    this.synth = synth;
    this.wave = new WaveFollower(synth.bank.source, processorOptions);
    listen<SynthMessage>(this.port, (message) => {
      // Once it is disposed of, its records may be another node's.
      if (!this.synth) return;
      if (message.kind === 'events') synth.schedule.add(message.events);
      else if (message.kind === 'cancel') synth.cancel(message.frame);
      else if (message.kind === 'wave') this.wave.choose(message.type, message.waveId, true);
      else if (message.kind === 'unison') synth.bank.source.setUnison(message.unison);
      else if (message.kind === 'play') {
        synth.bank.phase[0] = message.phase;
        synth.configure(message.play);
      } else {
        this.synth = undefined;
        lease.end();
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
