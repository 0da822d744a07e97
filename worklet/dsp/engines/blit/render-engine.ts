// One chunk of an oscillator that follows its own params. Portable.
import { get, getInt, type int, isSet, set, setInt } from '../../simd/portable.ts';
import { exponentiateSignal, Signal } from '../../simd/signal.ts';
import { drawOscillator, followPitch } from './oscillator.ts';
import { Form, formOf, OSCILLATOR_SIZE, Oscillator } from './records.ts';
import { follow, TRACK_SIZE } from './track.ts';
import { isStill } from './track-record.ts';

/** After its oscillator, the engine's record has a signal for each of these, and then a track for each up to `unit`. */
export const enum Input {
  duty,
  phase,
  detune,
  syncInput,
  unit,
  frequency,
  master,
  leak,
  count,
}

export function signalOf(engine: int, input: int): int {
  return engine + OSCILLATOR_SIZE + input * Signal.size;
}

export function trackOf(engine: int, input: int): int {
  return signalOf(engine, Input.count) + input * TRACK_SIZE;
}

function scaleSignal(signal: int, divisor: number): void {
  set(signal + Signal.scale, get(signal + Signal.scale) / divisor);
}

export function renderEngine(engine: int, out: int, frames: int, inputFrames: int): void {
  const isPlugged = inputFrames > 0;
  const unit = trackOf(engine, Input.unit);
  const input = trackOf(engine, Input.syncInput);
  const sampleRate = get(formOf(engine) + Form.sampleRate);
  scaleSignal(signalOf(engine, Input.frequency), sampleRate);
  scaleSignal(signalOf(engine, Input.master), sampleRate);
  scaleSignal(signalOf(engine, Input.detune), 1200);
  exponentiateSignal(signalOf(engine, Input.detune), 0, frames + getInt(formOf(engine) + Form.historyFrames));
  // An input that is unplugged falls silent, and its last crossings are still to be heard.
  const hasInput = isPlugged || isSet(engine + Oscillator.syncInput);
  const count: int = hasInput ? Input.unit : Input.syncInput;
  for (let i = 0; i < count; i++) follow(trackOf(engine, i), unit, signalOf(engine, i), 0, frames, true);
  setInt(engine + Oscillator.syncInput, hasInput && (isPlugged || !isStill(input)) ? input : 0);
  followPitch(
    engine,
    trackOf(engine, Input.detune),
    signalOf(engine, Input.frequency),
    unit,
    signalOf(engine, Input.master),
    0,
    frames,
    true,
  );
  drawOscillator(engine, out, 0, frames);
}
