import type { SynthControls } from '../dsp/core/synth-controls.ts';
import type { PartSettings, SynthSettings } from '../dsp/options/synth.ts';
import { openLoops } from '../dsp/simd/index.ts';
import { Synth } from '../dsp/synth/synth.ts';
import { CHANGES, type SynthMessage, type SynthSetup, synthDescriptors } from '../protocol/messages.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { wavetableOf } from './wave-store.ts';

/** The audio thread may wake between `set`'s count and its values. */
const SETTING_BLOCKS = 2;

/** A custom wave's table comes by another port, and may be later. This tells whether it has just been found. */
function findTable(part?: PartSettings): boolean {
  if (!part?.waveId || part.wavetable) return false;
  part.wavetable = wavetableOf(part.waveId);
  return part.wavetable !== undefined;
}

export class SynthProcessor extends Processor {
  static get parameterDescriptors() {
    return synthDescriptors(sampleRate);
  }

  /** Unset once disposed of. */
  private synth: Synth | undefined;
  private settings: SynthSettings;
  private changes = 0;
  private settingBlocks = 0;

  constructor({ processorOptions: { settings, outputs } }: { processorOptions: SynthSetup }) {
    super();
    openLoops();
    const synth = new Synth(sampleRate, settings, outputs);
    this.synth = synth;
    this.settings = settings;
    listen<SynthMessage>(this.port, (message) => {
      // Once it is disposed of, its records may be another node's.
      if (!this.synth) return;
      if (message.kind === 'events') synth.schedule.add(message.events);
      else if (message.kind === 'cancel') synth.cancel(message.frame);
      else if (message.kind === 'settings') {
        this.settings = message.settings;
        synth.configure(message.settings);
      } else {
        this.synth = undefined;
        synth.bank.end();
        reply(this.port, 'ended');
      }
    });
  }

  process(_inputs: unknown, outputs: Float32Array[][], params: SynthControls & { [CHANGES]: Float32Array }): boolean {
    const { synth, settings } = this;
    if (!synth) return finish(outputs[0]);
    const hasTable = findTable(settings.oscillator);
    if (findTable(settings.oscillator2) || hasTable) synth.configure(settings);
    this.settingBlocks = params[CHANGES][0] === this.changes ? Math.max(0, this.settingBlocks - 1) : SETTING_BLOCKS;
    this.changes = params[CHANGES][0];
    synth.bank.wasSet = this.settingBlocks > 0;
    // Chromium's clock can lag by a block while the page is changing the graph. node-web-audio-api's is a BigInt.
    synth.now = Math.max(synth.now, Number(currentFrame));
    synth.render(params, outputs[0]);
    return true;
  }
}
