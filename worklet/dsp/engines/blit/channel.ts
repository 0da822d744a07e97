// The filters on an oscillator's outputs: the running integrator, the kernel's equalizer and the leak.
import { framesOfOneLeak } from '../../core/leak.ts';
import { CHUNK_FRAMES, NYQUIST } from '../../core/limits.ts';
import { SteadyWave, TRIANGLE_MARGIN, WAVES } from '../../core/waves.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import { f32 } from '../../simd/memory.ts';
import { asParam } from '../../simd/param-loader.ts';
import { add, get, getInt, isSet, set, setFlag } from '../../simd/portable.ts';
import { valueAt } from '../../simd/signal.ts';
import { meanOfCycle } from './cycle-restarts.ts';
import { equalize } from './equalizer.ts';
import {
  Channel,
  channelOf,
  Form,
  Member,
  masterOf,
  memberOf,
  Oscillator,
  Place,
  placeOfVoice,
  ratioOf,
  stepOf,
} from './records.ts';
import { anchorOf } from './restarts.ts';
import { found } from './search/index.ts';
import { travelAt } from './track-record.ts';
import type { Waveform } from './waveform.ts';

/** Holds the offset that a short table builds up in a running integrator at a pitch that divides the sample rate. */
const RUNNING_LIMIT = 8;

const steady = new SteadyWave();
const [ONE_CORNER, CORNERS] = [new Float32Array(1), new Float32Array(CHUNK_FRAMES)];

const cornersOf = (oscillator: number, from: number, to: number) =>
  asParam(getInt(oscillator + Oscillator.leak), ONE_CORNER, CORNERS, from, to);

/** Hands over what the full search has found. Followed by the high-pass, the integrator is Pekonen's Eq. 9. */
export function emit(
  { at, tables, integrator }: Waveform,
  oscillator: number,
  out: number,
  from: number,
  to: number,
): void {
  const frames = to - from;
  for (let side = 0; side < getInt(at + Form.sides); side++) {
    const samples = found[side];
    if (tables.use === 'running') {
      const corners = cornersOf(oscillator, from, to);
      const channel = channelOf(oscillator, side);
      integrator.state =
        get(channel + Channel.integrator) + (isSet(channel + Channel.isFresh) ? samples[CHUNK_FRAMES] : 0);
      for (let i = 0, count = 0; i < frames; i += count) {
        count = framesOfOneLeak(corners, from + i, frames - i);
        integrator.follow(corners, from + i);
        integrator.integrate(samples, i, i + count);
      }
      set(channel + Channel.integrator, Math.max(-RUNNING_LIMIT, Math.min(RUNNING_LIMIT, integrator.state)));
    }
    for (let i = 0, floats = f32, wave = out + side * WAVE_STRIDE; i < frames; i++) floats[wave + i] = samples[i];
  }
}

export function runFilters(waveform: Waveform, oscillator: number, out: number, from: number, to: number): void {
  const { leak, wave, settings } = waveform;
  const corners = cornersOf(oscillator, from, to);
  const leaks = wave.order > 0 && (settings.integrator === 'second-order' || waveform.tables.use !== 'running');
  setFlag(oscillator + Oscillator.isFiltering, false);
  for (let side = 0; side < getInt(waveform.at + Form.sides); side++) {
    const channel = channelOf(oscillator, side);
    const samples = out + side * WAVE_STRIDE;
    if (settings.kernel?.equalizer && wave.trains.length > 0)
      equalize(settings.kernel.equalizer, channel, samples, to - from);
    setFlag(channel + Channel.isFresh, false);
    if (!leaks) continue;
    leak.state = get(channel + Channel.leak);
    for (let i = from, count = 0; i < to; i += count) {
      count = framesOfOneLeak(corners, i, to - i);
      leak.follow(corners, i);
      leak.highPass(f32, samples + i - from, count);
    }
    set(channel + Channel.leak, leak.state);
    if (leak.state !== 0) setFlag(oscillator + Oscillator.isFiltering, true);
  }
}

/** Gives filters that are at zero the state that they would have if the wave had always played as at this frame. */
export function settleFilters(waveform: Waveform, oscillator: number, frame: number): void {
  const { at, leak, wave } = waveform;
  const step = stepOf(oscillator);
  const speed = valueAt(step, frame);
  const travel = travelAt(step, frame) - travelAt(step, frame - anchorOf(oscillator));
  leak.follow(cornersOf(oscillator, frame, frame + 1), frame);
  for (let side = 0; side < getInt(at + Form.sides); side++) {
    const channel = channelOf(oscillator, side);
    findSyncDc(waveform, oscillator, side, frame);
    setFlag(channel + Channel.isFresh, true);
    if (leak.corner === 0 || wave.order === 0 || isSet(oscillator + Oscillator.isSynced) || Math.abs(speed) >= NYQUIST)
      continue;
    const offset = steady.phaseCycles;
    const dc = waveform.keepsDc && wave === WAVES.square ? 2 * steady.duty - 1 : 0;
    for (let i = 0; i < getInt(at + Form.voiceCount); i++) {
      // The filter's state belongs half a frame before its next output.
      steady.phaseCycles =
        get(memberOf(oscillator, i) + Member.phaseCycles) + offset + (travel - speed / 2) * ratioOf(oscillator, i);
      steady.pitchOverCorner = (speed * ratioOf(oscillator, i)) / leak.corner;
      steady.lowPassed();
      add(
        channel + Channel.leak,
        (steady.result + dc) * get(placeOfVoice(at, i) + Place.left + side) * get(at + Form.gain),
      );
    }
    set(channel + Channel.integrator, -get(channel + Channel.leak));
  }
}

/** It leaves `steady` with the wave, the duty and the `phase` param of this frame. */
export function findSyncDc(waveform: Waveform, oscillator: number, side: number, frame: number): void {
  const { at, wave } = waveform;
  const speed = valueAt(stepOf(oscillator), frame);
  const masterSpeed = isSet(oscillator + Oscillator.isSynced) ? valueAt(masterOf(oscillator), frame) : 0;
  const offset = valueAt(getInt(oscillator + Oscillator.phase), frame);
  const exact = channelOf(oscillator, side) + Channel.exactDc;
  steady.wave = wave;
  steady.duty = Math.max(
    TRIANGLE_MARGIN,
    Math.min(1 - TRIANGLE_MARGIN, valueAt(getInt(oscillator + Oscillator.duty), frame)),
  );
  steady.phaseCycles = offset - Math.floor(offset);
  set(exact, 0);
  if (masterSpeed === 0 || Math.abs(speed) >= NYQUIST || waveform.keepsDc) return;
  steady.spanCycles = speed / masterSpeed;
  if (wave.trains.length === 0) meanOfCycle(waveform, steady);
  else steady.mean();
  for (let i = 0; i < getInt(at + Form.voiceCount); i++) {
    add(exact, steady.result * get(at + Form.gain) * get(placeOfVoice(at, i) + Place.left + side));
  }
}
