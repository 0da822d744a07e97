import type { WamParameterInfo } from '@webaudiomodules/api';
import { asDial, fit, readingOf, shareOf, valueAt } from '../../worklet/settings/patch/control.ts';
import { INDEX, numbersOf, PARAMETERS, type ParameterId } from '../../worklet/settings/patch/parameters.ts';
import { NEW_PATCH } from '../../worklet/settings/patch/presets.ts';

/** To a host, a default is what a new instance has. */
const DEFAULTS = numbersOf(NEW_PATCH);

/** A parameter as a host sees it. */
export function infoOf(id: ParameterId): WamParameterInfo {
  const control = PARAMETERS[id];
  const dial = asDial(control);
  const choices: string[] = 'choices' in control ? [...control.choices] : [];
  return {
    id,
    label: control.group === control.label ? control.label : `${control.group}: ${control.label}`,
    type: choices.length > 0 ? 'choice' : dial.isWhole ? 'int' : 'float',
    defaultValue: DEFAULTS[INDEX[id]],
    minValue: dial.min,
    maxValue: dial.max,
    discreteStep: dial.isWhole ? 1 : 0,
    exponent: dial.curve ?? 0,
    choices,
    // A share runs from 0 to 1, and a key is its MIDI number.
    units: dial.unit === '%' || dial.unit === 'key' ? '' : (dial.unit ?? ''),
    normalize: (value) => shareOf(dial, value),
    denormalize: (share) => valueAt(dial, share),
    valueString: (value) => choices[fit(dial, value)] ?? readingOf(dial, value),
  };
}
