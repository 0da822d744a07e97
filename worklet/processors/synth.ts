import { Synth } from '../bridge/synth.ts';
import { CHANGES, type SynthMessage, type SynthSetup, synthDescriptors } from '../protocol/messages.ts';
import type { PartSettings, SynthSettings } from '../settings/synth.ts';
import type { SynthControls } from '../settings/synth-params.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { sharedCore } from './shared-core.ts';
import { wavetableOf } from './wave-store.ts';

/** A k-rate value may come a block after its count. */
const SETTING_BLOCKS = 2;

/** Gives a part its custom wave's table, which comes by another port and may be later. Tells whether it came just now. */
function takeTable(part?: PartSettings): boolean {
  if (!part?.waveId || part.wavetable) return false;
  part.wavetable = wavetableOf(part.waveId);
  return Boolean(part.wavetable);
}

function takeTables({ oscillator, oscillator2 }: SynthSettings): boolean {
  const hasFirst = takeTable(oscillator);
  return takeTable(oscillator2) || hasFirst;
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
    const synth = new Synth(sharedCore(), sampleRate, settings, outputs);
    this.synth = synth;
    this.settings = settings;
    listen<SynthMessage>(this.port, (message) => {
      if (!this.synth) return;
      if (message.kind === 'events') synth.addEvents(message.events);
      else if (message.kind === 'cancel') synth.cancel(message.frame);
      else if (message.kind === 'settings') {
        this.settings = message.settings;
        takeTables(this.settings);
        synth.configure(this.settings);
      } else {
        this.synth = undefined;
        synth.end();
        reply(this.port, 'ended');
      }
    });
  }

  process(_inputs: unknown, outputs: Float32Array[][], params: SynthControls & { [CHANGES]: Float32Array }): boolean {
    const { synth } = this;
    if (!synth) return finish(outputs[0]);
    if (takeTables(this.settings)) synth.configure(this.settings);
    const changes = params[CHANGES][params[CHANGES].length - 1];
    const isSetting = changes !== this.changes || changes % 2 === 1;
    this.settingBlocks = isSetting ? SETTING_BLOCKS : Math.max(0, this.settingBlocks - 1);
    this.changes = changes;
    if (this.settingBlocks > 0) synth.expectJumps();
    // Chromium's clock can lag by a block while the page is changing the graph. node-web-audio-api's is a BigInt.
    synth.now = Math.max(synth.now, Number(currentFrame));
    synth.render(params, outputs[0]);
    return true;
  }
}
