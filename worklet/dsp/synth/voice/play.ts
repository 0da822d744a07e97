// Some frames of one voice: its layers and its noise, summed into a lane of the mixer. Portable.
import { drawOscillator, followPitch, startOscillator } from '../../engines/blit/oscillator.ts';
import { Oscillator } from '../../engines/blit/records.ts';
import { loops } from '../../simd/index.ts';
import { WAVE_STRIDE } from '../../simd/layout.ts';
import { add, callScript, get, getInt, type int, isSet, least, set, setFlag, setInt } from '../../simd/portable.ts';
import { addTimesSignal, holdsStill, Signal } from '../../simd/signal.ts';
import { Task } from '../../simd/tasks.ts';
import { driveLayers, isZero } from './drive.ts';
import { Envelope, Stage } from './envelope.ts';
import { admit, nextLane } from './mixer.ts';
import { modulate } from './modulation.ts';
import { drawNoise } from './noise.ts';
import {
  aimOf,
  Bank,
  envelopeOf,
  LAYERS,
  Layer,
  layerOf,
  OwnTrack,
  oscillatorSlot,
  ownTrackOf,
  Player,
  Target,
  Voice,
} from './records.ts';
import { Drive, driveOf, JOB_AGE, JOB_WAVE, LANE_WAVES, LAYER_WAVES } from './scratch.ts';

export function isFree(voice: int): boolean {
  return getInt(envelopeOf(voice, 0) + Envelope.stage) === Stage.done;
}

/** A player that joins a note late starts in the phase that it would have had, unless that depends on restarts. */
function draw(voice: int, player: int, drive: int, isNew: boolean, wave: int, from: int, to: int): void {
  const form = getInt(player + Player.form);
  const master = getInt(drive + Drive.master);
  if (isNew) set(JOB_AGE, isZero(master) || !isSet(voice + Voice.hasSounded) ? get(voice + Voice.ageFrames) : 0);
  else set(JOB_AGE, -1);
  if (form === 0) {
    setInt(JOB_WAVE, wave);
    callScript(Task.playEngine, player, voice, from, to);
    return;
  }
  const oscillator = getInt(oscillatorSlot(player, getInt(voice + Voice.index)));
  if (isNew) {
    startOscillator(oscillator, form);
    set(oscillator + Oscillator.startOffsetFrames, get(JOB_AGE));
  }
  setInt(oscillator + Oscillator.form, form);
  setInt(oscillator + Oscillator.phase, player + Player.size);
  setInt(oscillator + Oscillator.duty, getInt(drive + Drive.duty));
  setInt(oscillator + Oscillator.leak, getInt(drive + Drive.leak));
  const pitch = ownTrackOf(voice, OwnTrack.pitch);
  followPitch(oscillator, getInt(drive + Drive.track), getInt(drive + Drive.factor), pitch, master, from, to, false);
  drawOscillator(oscillator, wave, from, to);
}

function clearLane(bank: int, wave: int, frames: int): void {
  for (let side = 0; side < getInt(bank + Bank.sides); side++) loops.clear(wave + side * WAVE_STRIDE, frames);
}

/** Plays from the voice's cursor up to a frame of the chunk. It may then wait in the mixer. */
export function play(bank: int, voice: int, to: int): void {
  const from = getInt(voice + Voice.cursor);
  setInt(voice + Voice.cursor, to);
  if (to <= from || isFree(voice)) return;
  const wave = LANE_WAVES + nextLane(bank) * WAVE_STRIDE;
  const sides = getInt(bank + Bank.sides);
  const playing = getInt(voice + Voice.players);
  const slots = isSet(layerOf(bank, 1) + Layer.player) || isSet(layerOf(bank, 2) + Layer.player) ? 2 * LAYERS : 2;
  let players = 0;
  modulate(bank, voice, from, to);
  driveLayers(bank, voice, from, to);
  for (let slot = 0; slot < slots; slot++) {
    const player = getInt(layerOf(bank, slot >> 1) + Layer.player + (slot & 1));
    if (player === 0) continue;
    const drive = driveOf(slot >> 1);
    const level = getInt(drive + Drive.level);
    const bit = 1 << slot;
    // A level that a route has taken to zero may come back, and a string must not be plucked again then.
    const isRouted = slot < 4 && (getInt(bank + Bank.targets) & (1 << (Target.level + (slot >> 1)))) !== 0;
    if (isZero(level) && !(isRouted && (playing & bit) !== 0)) continue;
    const ownSides = getInt(player + Player.sides);
    const slope = get(player + Player.slope);
    const isWhole = holdsStill(level) && get(level + Signal.scale) === 1 && get(player + Player.gain) === 1;
    const isDirect = players === 0 && isWhole && slope === 0 && ownSides === sides;
    draw(voice, player, drive, (playing & bit) === 0, isDirect ? wave : LAYER_WAVES, from, to);
    if (players === 0 && !isDirect) clearLane(bank, wave, to - from);
    for (let side = 0; side < sides && !isDirect; side++) {
      set(0, get(player + Player.gain) + slope * (from + 1));
      set(1, slope);
      const input = LAYER_WAVES + least(side, ownSides - 1) * WAVE_STRIDE;
      addTimesSignal(wave + side * WAVE_STRIDE, input, level, from, to - from);
    }
    players |= bit;
  }
  if (players === 0) clearLane(bank, wave, to - from);
  if (!isZero(aimOf(voice, Target.noise))) {
    drawNoise(bank, voice, LAYER_WAVES, from, to);
    for (let side = 0; side < sides; side++) {
      set(0, 1);
      set(1, 0);
      addTimesSignal(wave + side * WAVE_STRIDE, LAYER_WAVES, aimOf(voice, Target.noise), from, to - from);
    }
  }
  setInt(voice + Voice.players, players);
  setFlag(voice + Voice.hasSounded, true);
  add(voice + Voice.ageFrames, to - from);
  admit(bank, voice, from, to);
}
