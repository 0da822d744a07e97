// Prints options and wavetables as JavaScript.
import { FORMULA_CYCLES, FORMULA_LENGTH, FORMULAS } from '../../worklet/settings/patch/formulas.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { formulaOf, waveOf } from '../../worklet/settings/patch/wavetable.ts';

const WIDTH = 84;
/** Options that are left out where they have these values, which are the library's defaults. */
const DEFAULTS: Record<string, unknown> = {
  engine: 'blit',
  amplitude: 'native',
  oversample: 'none',
  kernel: 'default',
  integrator: 'table',
  duty: 0.5,
  slope: 12,
  tempo: 120,
  drive: 0,
  ...Object.fromEntries(
    ['detune', 'leak', 'phase', 'position', 'hardSyncRatio', 'semitones', 'fmIndex', 'fmDelay', 'width', 'delay'].map(
      (key) => [key, 0],
    ),
  ),
  ...Object.fromEntries(['mono', 'mpe', 'retrigger', 'randomPhase'].map((key) => [key, false])),
};

/** An expression, to be printed as it is. */
export class Source {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A value as source, or nothing for one that says nothing. Its strings come only from the table of parameters. */
export function literal(value: unknown, key = ''): string | undefined {
  if (value === undefined || value === null || DEFAULTS[key] === value) return undefined;
  if (typeof value === 'string') return `'${value}'`;
  // An amount is a product, whose last digits say nothing.
  if (typeof value !== 'object') return String(key === 'amount' ? Number(Number(value).toPrecision(4)) : value);
  if (value instanceof Source) return value.text;
  if ('cycles' in value) return 'wavetable';
  if (key === 'unison' && 'count' in value && value.count === 1) return undefined;
  const isList = Array.isArray(value);
  const items = Object.entries(value).flatMap(([name, item]) => {
    const text = literal(item, name);
    return text === undefined ? [] : isList ? text : `${name}: ${text}`;
  });
  if (items.length === 0) return undefined;
  const oneLine = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`;
  if (oneLine.length <= WIDTH || (isList && typeof value[0] === 'number')) return oneLine;
  return `${isList ? '[' : '{'}\n  ${items.join(',\n').replaceAll('\n', '\n  ')},\n${isList ? ']' : '}'}`;
}

/** The lines that make the patch's wavetable. */
export function tableCode(patch: Patch): string {
  const formula = formulaOf(patch);
  if (!formula) {
    // The name is the user's, so it is escaped.
    const name = encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(patch.file?.name)));
    return `// Serve your WAV file beside the page.
const response = await fetch('./${name.replaceAll("'", '%27')}');
const wavetable = readWavetable(await response.arrayBuffer(), { cycleLength: ${waveOf(patch).cycles[0].length} });
`;
  }
  return `// The table "${formula}", by its phase and its position.
const formula = ${FORMULAS[formula]};
const wavetable = {
  cycles: Array.from({ length: ${FORMULA_CYCLES} }, (_, cycle) =>
    Array.from({ length: ${FORMULA_LENGTH} }, (_, i) => formula(i / ${FORMULA_LENGTH}, cycle / ${FORMULA_CYCLES - 1})),
  ),
};
`;
}
