// Deletes the declarations in dist that no entry reaches.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const reached = new Set();

function visit(file) {
  if (reached.has(file)) return;
  reached.add(file);
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)['"](\.[^'"]*)\.ts['"]/g))
    visit(join(file, '..', `${path}.d.ts`));
}

for (const { types } of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports))
  if (types) visit(join(types));
for (const name of readdirSync('dist/types', { recursive: true })) {
  const file = join('dist/types', name);
  if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
}
