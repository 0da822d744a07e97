// A host's transport in beats, which are quarter notes. Each gives NaN where the host says nothing that makes sense.
import type { WamTransportData } from '@webaudiomodules/api';
import { fit } from './control.ts';
import { PARAMETERS } from './parameters.ts';

const MOST_BAR_BEATS = 64;
const LEAST_BAR_BEATS = 1 / 16;
const MOST_BEATS = 1e9;

const numberOf = (value: unknown): number => (typeof value === 'number' ? value : Number.NaN);

export const tempoOf = ({ tempo }: WamTransportData): number =>
  Number.isFinite(tempo) && tempo > 0 ? fit(PARAMETERS.tempo, tempo) : Number.NaN;

export function barBeatsOf({ timeSigNumerator, timeSigDenominator }: WamTransportData): number {
  const beats = (4 * numberOf(timeSigNumerator)) / numberOf(timeSigDenominator);
  return beats >= LEAST_BAR_BEATS && beats <= MOST_BAR_BEATS ? beats : Number.NaN;
}

/**
 * Where a transport that plays is at a time of the context. Earlier bars count as being as long as this one, so that a
 * cycle of a bar begins on the bar line after a change of signature too.
 */
export function positionOf(data: WamTransportData, seconds: number): number {
  const sinceBar = ((seconds - numberOf(data.currentBarStarted)) * tempoOf(data)) / 60;
  const beats = numberOf(data.currentBar) * barBeatsOf(data) + sinceBar;
  return data.playing && Math.abs(beats) < MOST_BEATS ? beats : Number.NaN;
}
