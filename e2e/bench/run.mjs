// npm run bench -- [--browser chromium|firefox|webkit] [--only TEXT] [--seconds 4] [--rounds 3]
// With no browser named, all three run. `--only worst` gives the worst blocks alone.
import { parseArgs } from 'node:util';
import { speedTable, worstBlockTable } from './tables.mjs';

const { browser, ...query } = parseArgs({
  options: Object.fromEntries(['browser', 'only', 'seconds', 'rounds'].map((name) => [name, { type: 'string' }])),
}).values;

if (query.only !== 'worst') console.log(await speedTable(browser && [browser], query));
if ((query.only ?? 'worst') === 'worst' && (browser ?? 'chromium') === 'chromium')
  console.log(`\n${await worstBlockTable()}`);
