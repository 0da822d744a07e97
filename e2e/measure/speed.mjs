// The papers' claims about cost: that the loop is cheapest, and that additive wins in the top octaves.
import { code, fixed, list, table, whole } from './markdown.mjs';
import { asNode, ENGINES } from './source.mjs';
import { nodeMachine, timeAll } from './timing.mjs';

const saw = (options) => asNode({ type: 'sawtooth', ...options });
const OTHER_SAWS = Object.keys(ENGINES).filter((name) => name !== 'blit' && ENGINES[name].types.includes('sawtooth'));
const PATCHES = {
  [code('blit')]: saw({}),
  [`${code('blit')}, ${code('light')}`]: saw({ blit: { kernel: 'light' } }),
  ...Object.fromEntries(OTHER_SAWS.map((engine) => [code(engine), saw({ engine })])),
};
const NAMES = Object.keys(PATCHES);
const timeAt = (names, hz, vibrato) => timeAll(names.map((name) => ({ patch: PATCHES[name], pitches: [hz], vibrato })));

export async function engineSpeed() {
  const rows = [];
  let wins = 0;
  for (const vibrato of [false, true]) {
    for (const hz of [55, 440, 3520]) {
      const times = await timeAt(NAMES, hz, vibrato);
      const cheapest = NAMES[times.indexOf(Math.min(...times))];
      if (cheapest === code('delay-loop')) wins++;
      rows.push([`${whole(hz)} Hz${vibrato ? ', vibrato' : ''}`, ...times.map((time) => fixed(time)), cheapest]);
    }
  }
  const verdict = `The loop is the cheapest in ${wins || 'none'} of these ${rows.length} cases.`;
  return `${table(['Saw, ns', ...NAMES, 'Cheapest'], rows)}\n\n${verdict} ${nodeMachine()}`;
}

export async function additiveSpeed() {
  const names = [code('additive'), ...NAMES.slice(0, 2)];
  const pitches = [1760, 3520, 7040, 10000, 14080, 19000];
  const columns = [];
  for (const hz of pitches) columns.push(await timeAt(names, hz, false));
  const verdict = (row, rival) => {
    const cheaper = pitches.filter((_, i) => columns[i][0] < columns[i][row]).map(whole);
    return `Against ${rival}, additive wins at ${cheaper.length ? `${list(cheaper)} Hz` : 'none of these pitches'}.`;
  };
  return `${table(
    ['Steady saw, ns', ...pitches.map((hz) => `${whole(hz)} Hz`)],
    names.map((name, row) => [name, ...columns.map((times) => fixed(times[row]))]),
  )}\n\n${verdict(1, 'the default table')}\n${verdict(2, code('light'))}\n${nodeMachine()}`;
}
