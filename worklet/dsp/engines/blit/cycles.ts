// Sine and custom waves. They have no edges of their own, so they are read directly, and corrected only where sync
// restarts them.
//
// Under fast FM a table that followed the speed would itself be a modulation, with no room for sidebands. So it is
// chosen for the recent peak, unless the pitch has come to rest. Gentle changes fade from one choice to the next.
import { ORIGIN } from '../../controls/signal.ts';
import { LEVEL_RATIO } from '../../limits.ts';
import { Bounds, Morph, Phases } from '../../loops/arguments.ts';
import { survey } from '../../loops/controls.ts';
import { addSine, addTable } from '../../loops/waves.ts';
import { wrap } from '../../math/functions.ts';
import { type f64, type i32, max, min } from '../../math/types.ts';
import type { UnisonSlot } from '../unison.ts';
import { CUSTOM } from '../waves.ts';
import { SILENT_TABLE, TableChoice } from '../wavetable.ts';
import type { Chunk } from './chunk.ts';
import { drawRestarts } from './cycle-restarts.ts';
import { VoicePhase } from './voice-phase.ts';

/** The tables follow the speed down only once it has stayed below this share of their peak for so many frames. */
const PEAK_SHARE = 0.995;
const HOLD_FRAMES = 512;
/** So many equal steps are a rest. */
const REST_FRAMES = 8;

const voice = new VoicePhase();
const phases = new Phases(voice.shifts, voice.shifts);
const bounds = new Bounds();
const morph = new Morph(SILENT_TABLE.levels[0].points, voice.shifts);
/** The choice of tables that some frames fade from. */
const earlier = new TableChoice();

export function drawCycles(chunk: Chunk): void {
  const span = chunk.span;
  const rest = chunk.timbre.wave === CUSTOM ? restFrameOf(chunk) : span.first;
  phases.sums = chunk.drive.step.sums;
  phases.offsets = chunk.drive.phase.values;
  phases.offsetScale = chunk.drive.phase.scale;
  morph.lastCycle = chunk.timbre.wavetable.cycleCount - 1;
  morph.positions = chunk.drive.position.values;
  morph.scale = chunk.drive.position.scale * morph.lastCycle;
  for (let i = 0; i < chunk.timbre.count; i++) {
    const slot = chunk.slots[i];
    const wave = chunk.beginVoice();
    voice.follow(chunk, slot);
    phases.scale = voice.scale;
    if (rest > span.first) drawFrames(chunk, slot, wave, span.first, rest, false);
    if (rest < span.end) drawFrames(chunk, slot, wave, rest, span.end, true);
    if (voice.restartCount > 0) drawRestarts(chunk, slot, voice, wave);
    chunk.endVoice(slot);
  }
}

/** Draws in pieces that end at each restart, and leave out the frames at Nyquist. */
function drawFrames(chunk: Chunk, slot: UnisonSlot, wave: Float32Array, first: i32, end: i32, rests: boolean): void {
  const step = chunk.drive.step;
  const gain = chunk.gainOf(slot);
  const isCustom = chunk.timbre.wave === CUSTOM;
  const maySilence = chunk.isSilent(slot, step.peak);
  const choice = slot.choice;
  if (isCustom) chooseTables(chunk, slot, first, end, rests);
  for (let from = first, to = first, restart = voice.restartsBy(first); from < end; from = max(to, from + 1)) {
    if (voice.frameOf(restart) === from) restart++;
    const limit = min(end, voice.frameOf(restart));
    const at = from - chunk.span.first;
    to = maySilence ? from : limit;
    while (to < limit && !chunk.isSilent(slot, step.at(to))) to++;
    phases.shift = voice.shifts[restart];
    if (!isCustom) {
      addSine(wave, at, phases, ORIGIN + from, ORIGIN + to, gain);
      continue;
    }
    for (let level = max(1, min(earlier.level, choice.level) - 1); level <= max(earlier.level, choice.level); level++) {
      const share = gain * earlier.shareOf(level);
      const slope = (gain * choice.shareOf(level) - share) / (end - first);
      morph.points = chunk.timbre.wavetable.levels[level].points;
      morph.size = chunk.timbre.wavetable.levels[level].size;
      if (share !== 0 || slope !== 0)
        addTable(wave, at, phases, ORIGIN + from, ORIGIN + to, morph, share + slope * (from - first), slope);
    }
  }
}

/** The frame of the span from which on the pitch rests. */
function restFrameOf(chunk: Chunk): i32 {
  const step = chunk.drive.step;
  const span = chunk.span;
  if (!chunk.drive.phase.isStill) return span.end;
  if (step.isStill) return span.first;
  let frame = span.end - 1;
  while (frame > span.first - REST_FRAMES && step.at(frame - 1) === step.at(frame)) frame--;
  return min(span.end, frame + REST_FRAMES);
}

/** Sets the voice's choice, and the one to fade from, for frames over which the pitch either rests or moves. */
function chooseTables(chunk: Chunk, slot: UnisonSlot, first: i32, end: i32, rests: boolean): void {
  const choice = slot.choice;
  const peak = rests ? slot.ratio * Math.abs(chunk.drive.step.at(end - 1)) : peakSpeedOf(chunk, slot, first, end);
  const held = choice.speed;
  slot.slowerFrames = peak > held * PEAK_SHARE ? 0 : min(HOLD_FRAMES, slot.slowerFrames + end - first);
  earlier.copy(choice);
  if (peak === held || (peak < held && !rests && slot.slowerFrames < HOLD_FRAMES)) return;
  choice.choose(chunk.timbre.wavetable, peak, chunk.sampleRate);
  if (peak > held * LEVEL_RATIO || (rests && peak * LEVEL_RATIO < held)) earlier.copy(choice);
}

/** The choice outlasts the chunk, so it must not follow from predicted frames. */
function peakSpeedOf(chunk: Chunk, slot: UnisonSlot, first: i32, end: i32): f64 {
  const step = chunk.drive.step;
  const phase = chunk.drive.phase;
  const last = max(first + 1, min(end, chunk.span.to));
  let peak = 0.0;
  if (phase.isStill) {
    // The survey takes five frames or more.
    survey(bounds, step.values, ORIGIN + min(first, last - 5), ORIGIN + last);
    return slot.ratio * Math.abs(step.scale) * Math.max(bounds.highest, -bounds.lowest);
  }
  // A speed that lasts one frame is a jump of the phase.
  for (let frame = first - 1, before = 0.0; frame < last; frame++) {
    const speed = Math.abs(slot.ratio * step.at(frame) + wrap(phase.at(frame) - phase.at(frame - 1)));
    if (speed > peak && before > peak) peak = Math.min(speed, before);
    before = speed;
  }
  return peak;
}
