import { Synth } from '../bridge/synth.ts';
import { CHANGES, type SynthMessage, type SynthSetup, synthDescriptors } from '../protocol/messages.ts';
import type { PartSettings, SynthSettings } from '../settings/synth.ts';
import type { SynthControls } from '../settings/synth-params.ts';
import { finish, listen, Processor, reply } from './processor.ts';
import { sharedCore } from './shared-core.ts';
import { wavetableOf } from './wave-store.ts';

/** A k-rate value may come a block after its count. */
const SETTING_BLOCKS = 2;

function lacksTable(part?: PartSettings): boolean {
  if (!part?.waveId) return false;
  part.wavetable ??= wavetableOf(part.waveId);
  return !part.wavetable;
}

export class SynthProcessor extends Processor {
  static get parameterDescriptors() {
    return synthDescriptors(sampleRate);
  }

  /** Unset once disposed of. */
  private synth: Synth | undefined;
  private settings: SynthSettings;
  private awaitsTable: boolean;
  private changes = 0;
  private settingBlocks = 0;

  constructor({ processorOptions: { settings, outputs } }: { processorOptions: SynthSetup }) {
    super();
    const synth = new Synth(sharedCore(), sampleRate, settings, outputs);
    this.synth = synth;
    this.settings = settings;
    this.awaitsTable = Boolean(settings.oscillator.waveId ?? settings.oscillator2?.waveId);
    listen<SynthMessage>(this.port, (message) => {
      if (!this.synth) return;
      if (message.kind === 'events') synth.addEvents(message.events);
      else if (message.kind === 'cancel') synth.cancel(message.frame);
      else if (message.kind === 'settings') {
        this.settings = message.settings;
        this.findTables(synth);
      } else {
        this.synth = undefined;
        synth.end();
        reply(this.port, 'ended');
      }
    });
  }

  /** A custom wave's table comes by another port, and may be later. */
  private findTables(synth: Synth): void {
    const { oscillator, oscillator2 } = this.settings;
    const isMissing = lacksTable(oscillator);
    this.awaitsTable = lacksTable(oscillator2) || isMissing;
    synth.configure(this.settings);
  }

  process(_inputs: unknown, outputs: Float32Array[][], params: SynthControls & { [CHANGES]: Float32Array }): boolean {
    const { synth } = this;
    if (!synth) return finish(outputs[0]);
    if (this.awaitsTable) this.findTables(synth);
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
