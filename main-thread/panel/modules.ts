// Turns a table of controls into modules, one for each group.
import type { Control, Values } from '../../worklet/settings/patch/control.ts';
import { createChooser } from './chooser.ts';
import { element } from './element.ts';
import { createKnob } from './knob.ts';

export interface Rules<Id> {
  /** A control that does not count is dimmed. */
  counts(id: Id): boolean;
  /** A control that another has taken the place of. */
  hides?(id: Id): boolean;
  offers?(id: Id, choice: string): boolean;
}

export function createModules<Table extends Record<string, Control>>(
  table: Table,
  onChange: (changes: Partial<Values<Table>>) => void,
) {
  type Id = keyof Table & string;
  const modules = new Map<string, HTMLElement>();
  const updates = Object.entries(table).map(([id, control]: [Id, Control]) => {
    const { group, help } = control;
    const change = (value: string | number) => onChange({ [id]: value } as Partial<Values<Table>>);
    const chooser = 'choices' in control ? createChooser(control, change) : undefined;
    const knob = 'choices' in control ? undefined : createKnob(control, change);
    const widget = (chooser ?? knob)?.root as HTMLElement;
    const module =
      modules.get(group) ??
      element('div', { className: 'module', role: 'group', ariaLabel: group }, element('h3', {}, group));
    widget.title = help;
    widget.dataset.id = id;
    for (const input of widget.querySelectorAll('input, select')) input.setAttribute('aria-description', help);
    module.append(widget);
    modules.set(group, module);
    return (values: Values<Table>, rules: Rules<Id>) => {
      widget.classList.toggle('dim', !rules.counts(id));
      widget.hidden = rules.hides?.(id) ?? false;
      chooser?.show(String(values[id]), (choice) => rules.offers?.(id, choice) ?? true);
      knob?.show(Number(values[id]));
    };
  });
  const show = (values: Values<Table>, rules: Rules<Id>) => {
    for (const update of updates) update(values, rules);
  };
  return { modules, show };
}
