// What a control is, apart from how it is drawn.

interface Labelled {
  label: string;
  /** The module of the panel that holds it. */
  group: string;
  /** One line on what it does. */
  help: string;
}

export interface Dial extends Labelled {
  initial: number;
  min: number;
  max: number;
  isWhole?: boolean;
  /** As in Web Audio Modules: a share x of the travel is x ^ (1.5 ^ curve) of the range. */
  curve?: number;
  unit?: string;
  /** The word for the lowest value, where that means something else than a number. */
  atMin?: string;
}

export interface Choice<Name extends string = string> extends Labelled {
  initial: Name;
  choices: readonly Name[];
  /** A row of buttons, in place of a menu. */
  buttons?: boolean;
}

export type Control = Dial | Choice;
export type Values<Table> = { -readonly [Id in keyof Table]: Table[Id] extends Choice<infer Name> ? Name : number };

type Extras = Pick<Dial, 'isWhole' | 'curve' | 'unit' | 'atMin'>;

/** Makers of the controls in one group. The first choice is the default. */
export function group(name: string) {
  const menu = <const Name extends string>(label: string, help: string, choices: readonly Name[]): Choice<Name> => ({
    group: name,
    label,
    help,
    choices,
    initial: choices[0],
  });
  return {
    dial: (label: string, help: string, [initial, min, max]: number[], extras?: Extras): Dial => ({
      group: name,
      label,
      help,
      initial,
      min,
      max,
      ...extras,
    }),
    menu,
    buttons: <const Name extends string>(label: string, help: string, choices: readonly Name[]): Choice<Name> => ({
      ...menu(label, help, choices),
      buttons: true,
    }),
  };
}

export const initialValues = <Table extends Record<string, Control>>(table: Table) =>
  Object.fromEntries(Object.entries(table).map(([id, control]) => [id, control.initial])) as Values<Table>;

/** A choice as a host sees it: a whole number that counts through its names. */
export const asDial = (control: Control): Dial =>
  'choices' in control ? { ...control, initial: 0, min: 0, max: control.choices.length - 1, isWhole: true } : control;

export const shareOf = ({ min, max, curve = 0 }: Dial, value: number): number =>
  Math.max(0, Math.min(1, (value - min) / (max - min))) ** (1.5 ** -curve);

export const valueAt = ({ min, max, curve = 0 }: Dial, share: number): number =>
  min + (max - min) * Math.max(0, Math.min(1, share)) ** (1.5 ** curve);

/** The nearest value that it can have. */
export const fit = ({ min, max, isWhole }: Dial, value: number): number =>
  Math.max(min, Math.min(max, isWhole ? Math.round(value) : value));

const KEY_NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

/** Key 60 is C4. */
export const nameOfKey = (key: number): string => `${KEY_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;

export function readingOf({ unit = '', atMin, min, isWhole }: Dial, value: number): string {
  const short = (number: number) => Number(number.toPrecision(3));
  if (atMin && value === min) return atMin;
  if (unit === 'key') return nameOfKey(Math.max(0, Math.round(value)));
  if (unit === '%') return `${Number((100 * value).toFixed(1))}%`;
  if (unit === 's' && value < 1) return `${short(1000 * value)} ms`;
  if (unit === 'Hz' && value >= 1000) return `${short(value / 1000)} kHz`;
  return `${isWhole ? Math.round(value) : short(value)} ${unit}`.trim();
}
