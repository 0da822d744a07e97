// Which folder may import from which. The linter rules out circles.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const within = (parent: string, names: string) => names.split(' ').map((name) => `${parent}/${name}`);

/** A folder imports only from those before it in this list. */
const ORDER = [
  ...within('worklet/dsp', 'limits.ts math loops controls engines stages synth exports'),
  ...within('worklet', 'common settings files tables protocol bridge processors'),
  ...within('main-thread', 'saved-json.ts context oscillator synth tone design panel wam index.ts'),
  'demo',
  'manual',
];

/** And these only from some of those. */
const BARS = {
  'main-thread': /^worklet\/(bridge|processors|dsp\/(loops|controls|stages|exports|synth\/voice))/,
  demo: /^(?!demo|worklet\/files|worklet\/settings\/patch|main-thread\/(panel|saved-json))/,
};

const rankOf = (file: string) => ORDER.findIndex((folder) => file === folder || file.startsWith(`${folder}/`));

test.each(['worklet', 'main-thread', 'demo', 'manual'])('%s imports only what it may', (root) => {
  const files = readdirSync(root, { recursive: true })
    .map((file) => posix.join(root, String(file).replaceAll('\\', '/')))
    .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|\/testing\//.test(file));
  const strays = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.\.?\/[^']*)'/g)]
      .map(([, path]) => posix.join(file, '..', path))
      .filter((target) => rankOf(target) < 0 || rankOf(target) > rankOf(file) || BARS[root]?.test(target))
      .map((target) => `${file} imports ${target}`),
  );
  expect(strays).toEqual([]);
});
