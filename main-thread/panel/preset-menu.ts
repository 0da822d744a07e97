// The menu of presets, between two buttons that step through them.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { PRESETS, presetNamed } from '../../worklet/settings/patch/presets.ts';
import { PROGRAM_NAMES as NAMES, nameOfPreset } from '../../worklet/settings/patch/programs.ts';
import { element } from './element.ts';

export function createPresetMenu(onChoose: (patch: Patch) => void) {
  const edited = element('option', { value: '', hidden: true });
  const groups = Object.entries(PRESETS).map(([label, presets]) =>
    element('optgroup', { label }, ...Object.keys(presets).map((name) => element('option', {}, name))),
  );
  const select = element('select', { ariaLabel: 'Preset', title: 'A whole patch to start from.' }, edited, ...groups);
  let last: string | undefined;
  const choose = (name: string) => onChoose(presetNamed(name) as Patch);
  const stepper = (ariaLabel: string, face: string, step: number) =>
    element(
      'button',
      {
        ariaLabel,
        title: `${ariaLabel}.`,
        onclick: () => choose(NAMES.at(last ? (NAMES.indexOf(last) + step) % NAMES.length : Math.min(step, 0)) ?? ''),
      },
      face,
    );
  select.onchange = () => choose(select.value);
  const root = element(
    'div',
    { className: 'presets' },
    stepper('Previous preset', '‹', -1),
    select,
    stepper('Next preset', '›', 1),
  );

  function show(patch: Patch): void {
    const name = nameOfPreset(patch);
    last = name ?? last;
    edited.textContent = last ? `${last}, edited` : 'Your patch';
    select.value = name ?? '';
  }
  return { root, show };
}
