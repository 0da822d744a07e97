// Vitest reads an imported name through a getter at each use, which slows hot loops several times over. This copies
// each into a constant. That is sound, as no file exports a variable and the linter allows no cycle of imports.
import type { Plugin } from 'vite';

const NAMED_IMPORT = /^import \{([^}]+)\} from (["']\.[^"']+["']);/gm;

function bind(_: string, list: string, source: string): string {
  const pairs = list.split(',').map((entry) => entry.trim().split(' as '));
  const imports = pairs.map(([name, local = name]) => `${name} as ${local}$imported`);
  const constants = pairs.map(([name, local = name]) => `${local} = ${local}$imported`);
  return `import { ${imports} } from ${source}; const ${constants};`;
}

export const bindImportsPlugin = (): Plugin => ({
  name: 'blitloop-bind-imports',
  // By then the types are gone, and each import is on one line.
  enforce: 'post',
  transform: (code) => ({ code: code.replaceAll(NAMED_IMPORT, bind), map: null }),
});
