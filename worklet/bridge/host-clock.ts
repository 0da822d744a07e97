// A plugin host's tempo, metre and place in the song. Each change waits for its frame among the automation.
import type { WamTransportData } from '@webaudiomodules/api';
import { AUTOMATION, type NoteEvent } from '../dsp/synth/notes/events.ts';
import type { Schedule } from '../dsp/synth/notes/schedule.ts';
import { Cue } from '../protocol/plugin-messages.ts';
import { COMMON_BAR_BEATS } from '../settings/patch/note-lengths.ts';
import { barBeatsOf, positionOf, tempoOf } from '../settings/patch/transport.ts';
import type { Synth } from './synth.ts';

export class HostClock {
  /** 0 until a host has told it. From then on the patch's own tempo no longer counts. */
  tempo = 0;
  barBeats = COMMON_BAR_BEATS;
  /** Set it when the LFOs have changed. */
  mustLocate = false;
  /** Where the host was at a frame, in beats, or NaN while it is stopped. Many hosts tell that only when they start. */
  private position = Number.NaN;
  private positionFrame = 0;
  private readonly sampleRate: number;
  private readonly automation: Schedule;

  constructor(sampleRate: number, automation: Schedule) {
    this.sampleRate = sampleRate;
    this.automation = automation;
  }

  follow(frame: number, data: WamTransportData, id: number): void {
    this.cue(frame, Cue.tempo, tempoOf(data), id);
    this.cue(frame, Cue.barBeats, barBeatsOf(data), id);
    this.automation.add(frame, AUTOMATION, Cue.position, positionOf(data, frame / this.sampleRate), id);
  }

  private cue(frame: number, cue: number, value: number, id: number): void {
    if (!Number.isNaN(value)) this.automation.add(frame, AUTOMATION, cue, value, id);
  }

  /** Takes up a cue that is due. Tells whether the tempo or the metre has changed. */
  take({ frame, note: cue, value }: NoteEvent): boolean {
    const { tempo, barBeats } = this;
    if (cue === Cue.tempo) this.tempo = value;
    else if (cue === Cue.barBeats) this.barBeats = value;
    else if (cue === Cue.position) {
      this.position = value;
      this.positionFrame = frame;
      this.mustLocate = true;
    }
    return this.tempo !== tempo || this.barBeats !== barBeats;
  }

  /** Puts a synth's LFOs where the song is, if they need it. */
  locate(synth: Synth): void {
    if (this.mustLocate && !Number.isNaN(this.position))
      synth.locate(this.position + ((synth.now - this.positionFrame) * this.tempo) / (60 * this.sampleRate));
    this.mustLocate = false;
  }
}
