// Plays a layer on the bare default engine, in the portable code.
import { Form, OSCILLATOR_SIZE, Oscillator } from '../../../engines/blit/records.ts';
import '../../../engines/blit/script-tasks.ts';
import { Kind, startTrack } from '../../../engines/blit/track.ts';
import { Track } from '../../../engines/blit/track-record.ts';
import { Waveform } from '../../../engines/blit/waveform.ts';
import type { PartSettings } from '../../../options/synth.ts';
import { copy, getInt, set, setInt } from '../../../simd/portable.ts';
import { oscillatorSlot, Player } from '../records.ts';
import { LiveSettings } from './live-settings.ts';
import { LayerPlayer } from './player.ts';

export class BlitPlayer extends LayerPlayer {
  readonly live = new LiveSettings();
  private readonly wanted: LiveSettings;
  private readonly waveform: Waveform;
  private voiceCount = 0;

  constructor(sampleRate: number, part: PartSettings, wanted: LiveSettings) {
    super(part.build, '');
    this.wanted = wanted;
    this.waveform = new Waveform(sampleRate, { ...part, masterJoins: true }, this.lease);
    setInt(this.at + Player.form, this.waveform.at);
    startTrack(this.at + Player.size, Kind.offset, 0, 0);
  }

  grow(count: number): void {
    if (count <= this.voiceCount) return;
    let oscillator = this.lease.take((count - this.voiceCount) * OSCILLATOR_SIZE);
    for (; this.voiceCount < count; oscillator += OSCILLATOR_SIZE)
      setInt(oscillatorSlot(this.at, this.voiceCount++), oscillator);
  }

  leap(): void {
    const { at, live, waveform } = this;
    const sides = this.wanted.unison.width > 0 ? 2 : 1;
    const phase = at + Player.size;
    live.copy(this.wanted);
    waveform.setWave(live.type, live.wavetable);
    waveform.setUnison(live.unison);
    setInt(waveform.at + Form.sides, sides);
    setInt(at + Player.sides, sides);
    set(phase + Track.scale, live.phase % 1);
    set(phase + Track.lowest, live.phase % 1);
    set(phase + Track.highest, live.phase % 1);
  }

  /** Goes on with a voice in the phase that another player has it in. */
  takeOver(other: BlitPlayer, index: number): void {
    const oscillator = getInt(oscillatorSlot(this.at, index));
    copy(oscillator, getInt(oscillatorSlot(other.at, index)), OSCILLATOR_SIZE);
    setInt(oscillator + Oscillator.version, -1);
  }
}
