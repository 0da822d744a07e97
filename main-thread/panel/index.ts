// The synth's panel, for the plugin and the demo: a custom element with its own styles.
/// <reference path="../context/virtual-worklet.d.ts" />

import type { WamTransportData } from '@webaudiomodules/api';
import { DEFAULT_PATCH, PARAMETERS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { withSetupOf } from '../../worklet/settings/patch/programs.ts';
import { formulaOf } from '../../worklet/settings/patch/wavetable.ts';
import { fire } from '../context/fire.ts';
import controlStyles from './controls.css?inline';
import { takeDrops } from './drop-zone.ts';
import { element } from './element.ts';
import { addGraphs } from './graphs.ts';
import { createModules } from './modules.ts';
import panelStyles from './panel.css?inline';
import { createPresetMenu } from './preset-menu.ts';
import { counts, edit, hides, offers } from './rules.ts';
import { createScaleLoader, isScaleFile } from './scale-loader.ts';
import { createTableLoader } from './table-loader.ts';
import { type Clock, createTableView } from './table-view.ts';

/** Each page's modules. */
const PAGES = {
  Sound: [
    'Oscillator',
    'Unison',
    'Oscillator 2',
    'Filter',
    'Filter envelope',
    'Amp envelope',
    'Sub and noise',
    'LFO 1',
    'Voice',
  ],
  Table: ['Wavetable'],
  Routes: ['Mod wheel', 'Pressure', 'LFO 2', 'Keys', 'Route 1', 'Route 2', 'Route 3', 'Route 4', 'Route 5', 'Route 6'],
  'Time & tuning': ['LFO 1 timing', 'LFO 2 timing', 'Clock', 'Each note', 'Scale'],
  Engine: ['Engine', 'Waveguide', 'Delay loop', 'FM', 'Partials', 'Detail'],
};
const MOUSE_HELP =
  'Drag a knob or a dot, with Shift for fine steps, and double-click to reset it. Moving a dim one switches it on.';
const TOUCH_HELP = 'Drag a knob sideways, or a dot on a graph. Moving a dim one switches it on.';

export interface Panel extends HTMLElement {
  show(patch: Patch): void;
  /** Tells it of a MIDI message that the synth plays, so that it can draw the wavetable's position. */
  hear(bytes: ArrayLike<number>, seconds?: number): void;
  /** Tells it of the host's transport, for the same purpose. */
  keepTime(transport: WamTransportData): void;
  /** Tells it that the synth was made at this time. */
  restart(seconds: number): void;
}

/** `isPreset` tells a preset that was chosen from an edit. `control` is the same all through one drag. */
type Listener = (patch: Patch, isPreset: boolean, control?: string) => void;

/** Fills the element's shadow, and returns the panel's methods. */
function build(host: HTMLElement, onChange: Listener, clock: Clock): Omit<Panel, keyof HTMLElement> {
  let patch = DEFAULT_PATCH;
  const change = (changes: Partial<Patch>) => onChange(edit(patch, changes), false, Object.keys(changes).join());
  const { modules, show } = createModules(PARAMETERS, change);
  const graphs = addGraphs(modules, clock.sampleRate, change);
  const presets = createPresetMenu((chosen) => onChange(withSetupOf(patch, chosen), true));
  const help = element('p', { className: 'help' }, matchMedia('(pointer: coarse)').matches ? TOUCH_HELP : MOUSE_HELP);
  const pages = Object.entries(PAGES).map(([name, groups]) =>
    element(
      'div',
      { className: `page ${name.split(' ')[0].toLowerCase()}` },
      ...groups.flatMap((group) => modules.get(group) ?? []),
    ),
  );
  const tabs = Object.keys(PAGES).map((name, i) =>
    element('button', { title: `Shows the ${name} page.`, onclick: () => open(i) }, name),
  );
  function open(index: number): void {
    for (const [i, page] of pages.entries()) {
      page.hidden = i !== index;
      tabs[i].ariaPressed = String(i === index);
    }
  }
  open(0);

  const tablePage = Object.keys(PAGES).indexOf('Table');
  const view = createTableView(clock);
  const loader = createTableLoader({
    onLoad: (file) => onChange(edit(patch, { wavetable: 'file', file }), false),
    onRemove() {
      const { file, ...rest } = patch;
      onChange({ ...rest, wavetable: formulaOf(rest) ?? rest.wavetable }, false);
    },
  });
  pages[tablePage].prepend(view.root);
  pages[tablePage].append(loader.root);

  const scalePage = Object.keys(PAGES).indexOf('Time & tuning');
  const scales = createScaleLoader((scale) => {
    const { scale: old, ...rest } = patch;
    onChange({ ...rest, ...(scale && { scale }) }, false);
  });
  modules.get('Scale')?.append(...scales.parts);
  modules.get('Scale')?.classList.add('loader');
  takeDrops(host, (file) => {
    open(isScaleFile(file) ? scalePage : tablePage);
    (isScaleFile(file) ? scales : loader).take(file);
  });

  const shadow = host.attachShadow({ mode: 'open' });
  const header = element(
    'header',
    {},
    element('strong', {}, 'blitloop'),
    presets.root,
    element('nav', { ariaLabel: 'Pages of the panel' }, ...tabs),
  );
  // A sheet, unlike a style element, passes a Content Security Policy. But it is lost in another document.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(controlStyles + panelStyles);
  shadow.adoptedStyleSheets = [sheet];
  host.addEventListener('adopted', () => shadow.append(element('style', {}, controlStyles + panelStyles)), {
    once: true,
  });
  shadow.append(header, ...pages, help);
  for (const type of ['pointerover', 'focusin']) {
    shadow.addEventListener(type, ({ target }) => {
      const titled = (target as Element).closest<HTMLElement>('.knob, .menu, .switch, [title]');
      help.textContent = titled?.closest<HTMLElement>('.switch')?.title || titled?.title || help.textContent;
    });
  }
  return {
    hear: view.hear,
    keepTime: view.keepTime,
    restart: view.restart,
    show(shown) {
      patch = shown;
      for (const part of [presets, graphs, view, loader, scales]) part.show(patch);
      show(patch, {
        counts: (id) => counts(patch, id),
        hides: (id) => hides(patch, id),
        offers: (id, choice) => offers(patch, id, choice),
      });
    },
  };
}

/** Another release in the same page may have defined the element, so that holds nothing of its own. */
export function createPanel(onChange: Listener, clock: Clock): Panel {
  if (!customElements.get('blitloop-panel')) {
    customElements.define(
      'blitloop-panel',
      class extends HTMLElement {
        adoptedCallback(): void {
          fire(this, 'adopted');
        }
      },
    );
  }
  const host = document.createElement('blitloop-panel');
  return Object.assign(host, build(host, onChange, clock));
}
