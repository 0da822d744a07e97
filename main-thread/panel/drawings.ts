// The envelopes and the filter's curve as lines and handles. Places are shares of the graph, from its bottom left corner.
import { type Dial, fit, shareOf, valueAt } from '../../worklet/settings/patch/control.ts';
import { PARAMETERS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { filterResponse } from './filter-response.ts';

export type Point = [x: number, y: number];
export type DialId = {
  [Id in keyof typeof PARAMETERS]: Patch[Id] extends number ? Id : never;
}[keyof typeof PARAMETERS];

/** Where a handle is in one direction, and the parameter that moves it there. */
export interface Axis {
  at: number;
  id?: DialId;
  valueAt?(place: number): number;
}

export interface Handle {
  x: Axis;
  y: Axis;
  /** It belongs to the dashed line. */
  isHollow?: boolean;
}

export interface Drawing {
  line: Point[];
  dashed: Point[];
  handles: Handle[];
}

export const ENVELOPE_IDS = {
  'Amp envelope': ['attack', 'decay', 'sustain', 'release'],
  'Filter envelope': ['filterAttack', 'filterDecay', 'filterSustain', 'filterRelease'],
} as const;

/** The width of a stage of the longest time, and where the key is let go. */
const [STAGE_WIDTH, KEY_UP] = [0.33, 0.67];
const FALL_POINTS = 24;

const [LOW_HZ, HIGH_HZ, LOW_DB, HIGH_DB] = [20, 20000, -36, 30];
const CURVE_POINTS = 160;
export const placeOfHz = (hz: number) => Math.log(hz / LOW_HZ) / Math.log(HIGH_HZ / LOW_HZ);
export const placeOfDb = (db: number) => (db - LOW_DB) / (HIGH_DB - LOW_DB);
const hzAt = (place: number) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** place;
const dbAt = (place: number) => LOW_DB + (HIGH_DB - LOW_DB) * place;

/** An axis on which a parameter has its knob's own curve. */
function knobAxis(patch: Patch, id: DialId, start: number, length: number): Axis {
  const dial: Dial = PARAMETERS[id];
  return {
    id,
    at: start + length * shareOf(dial, patch[id]),
    valueAt: (place) => valueAt(dial, (place - start) / length),
  };
}

/** A decay or a release: five time constants, lowered to land on its end. */
const fall = ([fromX, fromY]: Point, [toX, toY]: Point) =>
  Array.from({ length: FALL_POINTS + 1 }, (_, i): Point => {
    const share = i / FALL_POINTS;
    const left = (Math.exp(-5 * share) - Math.exp(-5)) / (1 - Math.exp(-5));
    return [fromX + share * (toX - fromX), toY + left * (fromY - toY)];
  });

/** Each stage is as wide as its knob is turned, so that 5 ms and 5 s can both be seen and dragged. */
export function envelopeDrawing(patch: Patch, name: keyof typeof ENVELOPE_IDS): Drawing {
  const [attackId, decayId, sustainId, releaseId] = ENVELOPE_IDS[name];
  const attack = knobAxis(patch, attackId, 0, STAGE_WIDTH);
  const decay = knobAxis(patch, decayId, attack.at, STAGE_WIDTH);
  const sustain = knobAxis(patch, sustainId, 0, 1);
  const release = knobAxis(patch, releaseId, KEY_UP, STAGE_WIDTH);
  return {
    line: [[0, 0], ...fall([attack.at, 1], [decay.at, sustain.at]), ...fall([KEY_UP, sustain.at], [release.at, 0])],
    dashed: [
      [KEY_UP, 0],
      [KEY_UP, 1],
    ],
    handles: [
      { x: attack, y: { at: 1 } },
      { x: decay, y: sustain },
      { x: release, y: { at: 0 } },
    ],
  };
}

/** The line is the filter at middle C before its envelope moves it, and the dashed line at the envelope's peak. */
export function filterDrawing(patch: Patch, sampleRate: number): Drawing {
  const shift = 2 ** patch.cutoffShift;
  const restHz = fit(PARAMETERS.cutoff, patch.cutoff * shift);
  const peakHz = restHz * 2 ** patch.octaves;
  function curveAt(cutoffHz: number): Point[] {
    const response = filterResponse(patch, cutoffHz, sampleRate);
    const places = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => i / CURVE_POINTS);
    // A sharp peak or notch would fall between the even steps.
    if (cutoffHz > LOW_HZ && cutoffHz < HIGH_HZ) places.push(placeOfHz(cutoffHz));
    return places.sort((a, b) => a - b).map((x) => [x, placeOfDb(response(hzAt(x)))]);
  }
  // A low-pass or high-pass has the gain Q at its cutoff, so the handle lies on the line.
  const resonance: Axis =
    patch.filter === 'ladder'
      ? knobAxis(patch, 'ladderResonance', placeOfDb(-12), 1 - placeOfDb(-12))
      : { id: 'resonance', at: placeOfDb(20 * Math.log10(patch.resonance)), valueAt: (y) => 10 ** (dbAt(y) / 20) };
  const amount: Axis = { id: 'octaves', at: placeOfHz(peakHz), valueAt: (x) => Math.log2(hzAt(x) / restHz) };
  return {
    line: curveAt(restHz),
    dashed: patch.filter === 'off' || patch.octaves === 0 ? [] : curveAt(peakHz),
    handles: [
      { x: { id: 'cutoff', at: placeOfHz(restHz), valueAt: (x) => hzAt(x) / shift }, y: resonance },
      { x: amount, y: { at: 0 }, isHollow: true },
    ],
  };
}

export const clampPlace = (place: number) => Math.max(0, Math.min(1, place));

/** The value that puts a handle so far along an axis from where it is shown. */
export function draggedValue({ id, at, valueAt }: Required<Axis>, distance: number): number {
  return fit(PARAMETERS[id], Number(valueAt(clampPlace(clampPlace(at) + distance)).toPrecision(3)));
}
