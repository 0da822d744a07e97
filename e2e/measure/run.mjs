// npm run measure -- [NAME...]: makes the docs' tables again. A name picks every section that begins with it.
// Only the sections whose names begin with "speed" depend on the machine, and they need it quiet.
import { abilities } from './abilities.mjs';
import { benchmark, inBrowser, longTableCost, tableSpeed, worstBlock } from './browser.mjs';
import { choosing } from './choosing.mjs';
import { integrators, presets } from './kernels.mjs';
import { loopPartials, loopTuning, loopVibrato, waveguideForms } from './loop.mjs';
import { writeSection } from './markdown.mjs';
import { searchFamilies, shortestTable } from './shortest.mjs';
import { size } from './size.mjs';
import { additiveSpeed, engineSpeed } from './speed.mjs';

const SECTIONS = {
  abilities,
  'loop-partials': loopPartials,
  'loop-vibrato': loopVibrato,
  waveguide: waveguideForms,
  presets,
  integrators,
  shortest: async () => shortestTable(await searchFamilies()),
  steady: inBrowser('steady'),
  modulation: inBrowser('modulation'),
  modulators: inBrowser('modulators'),
  deep: inBrowser('deep'),
  custom: inBrowser('custom'),
  wavetable: inBrowser('wavetable'),
  ladder: inBrowser('ladder'),
  limits: inBrowser('limits'),
  size,
  'speed-choosing': choosing,
  'speed-tuning': loopTuning,
  'speed-engines': engineSpeed,
  'speed-additive': additiveSpeed,
  'speed-tables': tableSpeed,
  'speed-long-table': longTableCost,
  'speed-browser': benchmark,
  'speed-blocks': worstBlock,
};

const names = Object.keys(SECTIONS);
const wanted = process.argv.slice(2);
const unknown = wanted.find((start) => !names.some((name) => name.startsWith(start)));
if (unknown) {
  console.error(`No section begins with "${unknown}". The sections are: ${names.join(', ')}.`);
  process.exit(1);
}
for (const name of names.filter((name) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)))) {
  console.log(`## ${name}\n`);
  const markdown = await SECTIONS[name]();
  writeSection(name, markdown);
  console.log(`${markdown}\n`);
}
