// The full search's view of one voice: its phase frame by frame, and the frames at which it is restarted by sync,
// silenced by Nyquist or may turn around. Its arrays are indexed as a signal is.
import { ORIGIN } from '../../../controls/signal.ts';
import { MAX_SPAN } from '../../../limits.ts';
import { limit, sum } from '../../../loops/controls.ts';
import { fraction } from '../../../math/functions.ts';
import { scratchDoubles } from '../../../math/scratch.ts';
import type { f64, i32 } from '../../../math/types.ts';
import type { UnisonSlot } from '../../unison.ts';
import { TRIANGLE_MARGIN } from '../../waves.ts';
import type { Chunk } from '../chunk.ts';
import { FIT_REACH } from '../curve.ts';
import { VoicePhase } from '../voice-phase.ts';

/** Flags for the interval that ends at an index. */
export const RESTART = 1;
export const SILENT = 2;
/** A train may turn around here, and so pass an edge and come back between two frames. */
export const TURN = 4;

/** It is scratch space. */
export class PhasePath {
  /** The phase in cycles, unwrapped. Add `shift`, or after a restart its `restartShifts`. */
  readonly phases: Float64Array = scratchDoubles(MAX_SPAN);
  shift: f64 = 0;
  readonly duties: Float64Array = scratchDoubles(MAX_SPAN);
  readonly events: Int32Array = new Int32Array(MAX_SPAN);
  readonly restartTimes: Float64Array = scratchDoubles(MAX_SPAN);
  readonly restartShifts: Float64Array = scratchDoubles(MAX_SPAN);
  /** The indices whose intervals are searched, and the gain to draw at. */
  first: i32 = 0;
  end: i32 = 0;
  gain: f64 = 1;
  private readonly voice: VoicePhase = new VoicePhase();
  /** The `phase` param, unwrapped. */
  private readonly offsets: Float64Array = scratchDoubles(MAX_SPAN);

  /** Prepares what all voices have in common. */
  load(chunk: Chunk, first: i32): void {
    const duty = chunk.drive.duty;
    const phase = chunk.drive.phase;
    const margin = chunk.timbre.wave.order === 2 ? TRIANGLE_MARGIN : 0;
    const from = first - FIT_REACH;
    const to = ORIGIN + chunk.lastEdgeFrame + FIT_REACH;
    this.first = first;
    this.end = ORIGIN + chunk.lastEdgeFrame + 1;
    limit(this.duties, duty.values, duty.scale, margin, 1 - margin, from, to);
    if (phase.isStill) return;
    // The phase takes the shorter way round, so a frame holds few edges however far the param jumps.
    for (let j = from, before = 0.0; j < to; j++) {
      const value = phase.scale * phase.values[j];
      before = Math.abs(value - before) < 0.5 ? value : value - Math.floor(value - before + 0.5);
      this.offsets[j] = before;
    }
  }

  follow(chunk: Chunk, slot: UnisonSlot): void {
    const voice = this.voice;
    const events = this.events;
    const step = chunk.drive.step;
    const phase = chunk.drive.phase;
    const trains = chunk.timbre.wave.trains;
    voice.follow(chunk, slot);
    this.gain = chunk.gainOf(slot);
    const offsets = phase.isStill ? phase.values : this.offsets;
    const offsetScale = phase.isStill ? 0.0 : 1.0;
    sum(this.phases, step.sums, voice.scale, offsets, offsetScale, this.first - FIT_REACH, this.end + FIT_REACH - 1);
    events.fill(0, this.first, this.end);
    if (chunk.isSilent(slot, step.peak)) {
      for (let j = this.first; j < this.end; j++) if (chunk.isSilent(slot, step.at(j - ORIGIN - 1))) events[j] = SILENT;
    }
    const reverses = step.highest * step.lowest < 0 || !phase.isStill;
    for (let t = 0; t < trains.length; t++) {
      if (reverses || (!chunk.drive.duty.isStill && trains[t].dutyShare !== 0)) this.findTurns(trains[t].dutyShare);
    }
    const offset = phase.isStill ? fraction(phase.scale) : 0;
    let restart = voice.restartsBy(this.first - ORIGIN - 1);
    this.shift = voice.shifts[restart] + offset;
    for (; restart < voice.restartCount; restart++) {
      const j = ORIGIN + voice.frameOf(restart);
      events[j] |= RESTART;
      this.restartTimes[j] = voice.times[restart];
      this.restartShifts[j] = voice.shifts[restart + 1] + offset;
    }
  }

  private findTurns(dutyShare: f64): void {
    const phases = this.phases;
    const duties = this.duties;
    let before = 0.0;
    let during = 0.0;
    for (let j = this.first - 2; j < this.end; j++) {
      const after = phases[j + 1] - phases[j] + dutyShare * (duties[j + 1] - duties[j]);
      if (before * after < 0) this.events[j] |= TURN;
      before = during;
      during = after;
    }
  }
}
