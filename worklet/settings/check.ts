// Checks for options. Each error names the option, its value and what is allowed.

export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return String(value);
}

export function checkNumber(name: string, value: unknown, low = -Infinity, high = Infinity): number {
  const bounds = high < Infinity ? ` from ${low} to ${high}` : low > -Infinity ? ` of at least ${low}` : '';
  const isNumber = typeof value === 'number' && Number.isFinite(value);
  if (isNumber && value >= low && value <= high) return value;
  throw new (isNumber ? RangeError : TypeError)(`${name} must be a finite number${bounds}, but is ${describe(value)}.`);
}

export function checkInteger(name: string, value: unknown, low: number, high: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high) return value;
  const Kind = Number.isFinite(value) ? RangeError : TypeError;
  throw new Kind(`${name} must be a whole number from ${low} to ${high}, but is ${describe(value)}.`);
}

export function checkChoice<const T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new TypeError(`${name} must be one of ${choices.map(describe).join(', ')}, but is ${describe(value)}.`);
}

export const checkBoolean = (name: string, value: unknown): boolean => checkChoice(name, value, [true, false]);

/** Checks a group of options, which may be left out. If `keys` are given, any other key is a mistake. */
export function checkGroup<T extends object>(name: string, value: T | null | undefined, keys?: string[]): Partial<T> {
  if (value === undefined || value === null) return {};
  if (typeof value !== 'object' || Array.isArray(value)) {
    throw new TypeError(`${name} must be an object, but is ${describe(value)}.`);
  }
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (unknown) throw new TypeError(`${name} has no option ${describe(unknown)}. Its options are ${keys.join(', ')}.`);
  return value;
}

/** The rates that a Web Audio context can have. */
export const checkSampleRate = (value: unknown, name = 'sampleRate'): number => checkNumber(name, value, 3000, 768000);

/** From 0 to 1: the share of two names' letters that lie in their longest common subsequence, whatever the case. */
function likeness(a: string, b: string): number {
  let lengths: number[] = new Array(b.length + 1).fill(0);
  for (const letter of a.toLowerCase()) {
    const next = [0];
    for (let i = 0; i < b.length; i++) {
      next.push(letter === b[i].toLowerCase() ? lengths[i] + 1 : Math.max(next[i], lengths[i + 1]));
    }
    lengths = next;
  }
  return (2 * lengths[b.length]) / (a.length + b.length);
}

/** The first of the keys that are most like `key`. A path counts by its whole or by its last part. */
function nearestKey(key: string, keys: readonly string[]): string {
  const scores = keys.map((path) => Math.max(likeness(key, path), likeness(key, path.replace(/.*\./, ''))));
  return keys[scores.indexOf(Math.max(...scores))];
}

/** For the whole page, and for one object, which may be an array in the wrong place. */
const MAX_WARNINGS = 100;
const MAX_KEYS = 10;
const warned = new Set<string>();

export function warnOnce(message: string, advice = () => ''): void {
  if (warned.has(message) || warned.size >= MAX_WARNINGS) return;
  warned.add(message);
  console.warn(message + advice());
}

/**
 * Warns of each key of `value` that is not in `keys`, and names the nearest that is. It warns once for each `name` and
 * key, so that a node for each note cannot flood the console. Paths such as `unison.count` in `keys` are only offered
 * as the nearest: list the group's own key too, and check its contents by another call.
 */
export function warnUnknownKeys(name: string, value: unknown, keys: readonly string[]): void {
  if (typeof value !== 'object' || value === null) return;
  const isIgnored = (key: string) =>
    (!keys.includes(key) || key.includes('.')) && value[key as keyof object] !== undefined;
  for (const key of Object.keys(value).filter(isIgnored).slice(0, MAX_KEYS)) {
    const problem = `blitloop ignored the key ${describe(key)} in ${name}.`;
    warnOnce(problem, () => ` The nearest right key is ${nearestKey(key.slice(0, 40), keys)}.`);
  }
}
