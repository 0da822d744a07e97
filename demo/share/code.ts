// A patch as a module for plain Web Audio.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { synthOptions } from '../patch/options.ts';
import { PHRASE, VELOCITY } from '../patch/phrase.ts';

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
  ...Object.fromEntries(
    ['detune', 'leak', 'phase', 'hardSyncRatio', 'semitones', 'fmIndex', 'fmDelay', 'width', 'delay'].map((key) => [
      key,
      0,
    ]),
  ),
  ...Object.fromEntries(['mono', 'mpe', 'retrigger'].map((key) => [key, false])),
};

/** A value as source, or nothing for one that says nothing. Its strings come only from the table of parameters. */
function literal(value: unknown, key = ''): string | undefined {
  if (value === undefined || value === null || DEFAULTS[key] === value) return undefined;
  if (typeof value === 'string') return `'${value}'`;
  // A level is a product, whose last digits say nothing.
  if (typeof value !== 'object')
    return String(key === 'level' || key === 'amount' ? Number(Number(value).toPrecision(4)) : value);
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

export const codeFor = (patch: Patch): string => `import { AnalogSynthNode, loadWorklet } from 'blitloop';

const options = ${literal(synthOptions(patch))};

// Call this from a click or a key press.
export async function play(context = new AudioContext()) {
  await loadWorklet(context);
  const synth = new AnalogSynthNode(context, options);
  synth.connect(context.destination);
  const now = context.currentTime;
  for (const [note, start, length] of ${literal(PHRASE)}) {
    synth.noteOn(note, ${VELOCITY}, now + start).off(now + start + length);
  }
}
`;
