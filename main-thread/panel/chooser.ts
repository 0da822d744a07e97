// A choice, as a row of radio buttons or as a menu.
import type { Choice } from '../../worklet/settings/patch/control.ts';
import { element, svgElement } from './element.ts';

const ICONS: Record<string, string> = {
  sawtooth: 'M1 13L13 1V13L25 1V13',
  square: 'M1 13V1H9V13H17V1H25V13',
  triangle: 'M1 13L7 1L13 13L19 1L25 13',
  sine: 'M1 7Q7 -5 13 7T25 7',
  impulse: 'M1 13H7V1V13H19V1V13H25',
  'bipolar-impulse': 'M1 7H8V1V7H18V13V7H25',
  'sample-and-hold': 'M1 9H7V2H13V13H19V6H25',
  lowpass: 'M1 4H13Q17 4 22 13',
  bandpass: 'M4 13Q13 -7 22 13',
  highpass: 'M25 4H13Q9 4 4 13',
  notch: 'M1 3H6Q11 3 13 13Q15 3 20 3H25',
  ladder: 'M1 8H9Q13 8 15 1Q17 8 20 13M4 11H13M4 14H15',
  wavetable: 'M1 11Q5 3 9 11T17 11M5 8Q9 0 13 8T21 8M9 5Q13 -3 17 5T25 5',
  custom: 'M3 13V1M8 13V5M13 13V3M18 13V9M23 13V7',
};

function faceOf(name: string): Node | string {
  if (!Object.hasOwn(ICONS, name)) return name;
  const svg = svgElement('svg', { viewBox: '0 0 26 14', 'aria-hidden': 'true' });
  svg.append(svgElement('path', { d: ICONS[name] }));
  return svg;
}

export function createChooser({ group, label, choices, buttons }: Choice, onChange: (name: string) => void) {
  const ariaLabel = group === label ? label : `${group} ${label}`;
  const items = choices.map((value) =>
    buttons
      ? element('input', { type: 'radio', name: ariaLabel, value, ariaLabel: value })
      : element('option', { value }, value),
  );
  const keyOf = (item: (typeof items)[number]) =>
    element('label', { title: item.value }, item, element('span', {}, faceOf(item.value)));
  const root: HTMLElement = buttons
    ? element('div', { className: 'switch', role: 'radiogroup', ariaLabel }, ...items.map(keyOf))
    : element('label', { className: 'menu' }, label, element('select', { ariaLabel }, ...items));
  root.onchange = ({ target }) => onChange((target as HTMLInputElement | HTMLSelectElement).value);

  function show(chosen: string, isOffered = (_name: string) => true): void {
    for (const item of items) {
      item.disabled = !isOffered(item.value);
      if ('checked' in item) item.checked = item.value === chosen;
      else item.selected = item.value === chosen;
    }
  }
  return { root, show };
}
