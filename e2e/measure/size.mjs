// Each entry's size: its file in dist, and the chunks that it imports statically.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parseAst } from 'vite';
import { code, fixed, table } from './markdown.mjs';

const ROOT = new URL('../../', import.meta.url);

function collect(url, texts = new Map()) {
  if (texts.has(url.href)) return texts;
  texts.set(url.href, readFileSync(url, 'utf8'));
  for (const { source } of parseAst(texts.get(url.href)).body) {
    if (source?.value.startsWith('.')) collect(new URL(source.value, url), texts);
  }
  return texts;
}

export function size() {
  const { name, exports } = JSON.parse(readFileSync(new URL('package.json', ROOT), 'utf8'));
  const rows = Object.entries(exports)
    .map(([path, target]) => [name + path.slice(1), target.default ?? target])
    .filter(([, file]) => file.endsWith('.js'))
    .map(([entry, file]) => {
      const bytes = [...collect(new URL(file, ROOT)).values()].reduce((sum, text) => sum + gzipSync(text).length, 0);
      return [code(entry), fixed(bytes / 1000)];
    });
  const solver = gzipSync(readFileSync(new URL('dist/highs.wasm', ROOT))).length;
  return table(['Entry', 'Gzipped, kB'], [...rows, ["The solver's WebAssembly, on first use", fixed(solver / 1000)]]);
}
