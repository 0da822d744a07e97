// Tone lets a number come as text, as it does from a slider.
import { checkGroup } from '../../worklet/settings/check.ts';

const isPlain = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));

/** A copy in which each text that is a number has become one, in plain objects and arrays too. */
export function withNumbers<Value>(value: Value, depth = 4): Value {
  if (typeof value === 'string')
    return (value.trim() && Number.isFinite(Number(value)) ? Number(value) : value) as Value;
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => withNumbers(item, depth - 1)) as Value;
  if (!isPlain(value)) return value;
  // A custom wave is not Tone's, and may hold half a million numbers.
  const convert = (key: string, item: unknown) => (key === 'periodicWave' ? item : withNumbers(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(key, item)])) as Value;
}

/** Without the keys whose values are undefined, so that it can be laid over another. */
export const defined = <Value extends object>(value: Value | null | undefined): Partial<Value> =>
  Object.fromEntries(Object.entries(value ?? {}).filter(([, item]) => item !== undefined)) as Partial<Value>;

/** Lays a group of options over another. */
export const merged = <Group extends object>(name: string, base: Group, given?: object | null): Group => ({
  ...base,
  ...defined(checkGroup(name, given)),
});
