// Compiles the vector loops and the portable code with AssemblyScript, and offers the WebAssembly as a module.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));
const ID = 'virtual:vector-loops';
const FOLDER = path('../worklet/dsp/');
const CACHE = path('../node_modules/.cache/blitloop/');
const FLAGS = '-O3 --runtime stub --enable simd --noAssert --importMemory --noExportMemory --outFile loops.wasm';

/** AssemblyScript has no `type` in imports and no endings on them, and has its own loops and `portable.ts`. */
const forAssemblyScript = (source: string): string =>
  source
    .replaceAll(/import \{ loops \} from '(.*)index\.ts'/g, "import * as loops from '$1assembly/loops'")
    .replaceAll(/from '(.*)portable\.ts'/g, "from '$1assembly/portable'")
    .replaceAll(/(?<=from '.*)\.ts'/g, "'")
    .replaceAll(/(?<!export )\btype (?=int\b|\{)/g, '');

/** A file and all that it imports, by their paths from the folder. */
function collect(file: string, sources = new Map<string, string>()): Map<string, string> {
  if (sources.has(file)) return sources;
  const source = forAssemblyScript(readFileSync(FOLDER + file, 'utf8'));
  sources.set(file, source);
  for (const [, name] of source.matchAll(/from '(\..*)'/g)) collect(posix.join(file, '..', `${name}.ts`), sources);
  return sources;
}

async function compile(entry: string, sources: Map<string, string>): Promise<Uint8Array> {
  const asc = await import('assemblyscript/asc');
  let bytes: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, ...FLAGS.split(' ')], {
    readFile: (name) => sources.get(name) ?? null,
    writeFile(_name, contents) {
      if (typeof contents !== 'string') bytes = contents;
    },
  });
  if (error || !bytes) throw new Error(`AssemblyScript cannot compile ${entry}:\n${stderr}`);
  return bytes;
}

/** Compiling takes seconds, so the result is kept for as long as its sources stay the same. */
async function compiled(entry: string, sources: Map<string, string>): Promise<Uint8Array> {
  const hash = createHash('sha256').update(JSON.stringify([...sources]));
  for (const tool of ['vector-plugin.ts', '../node_modules/assemblyscript/package.json'])
    hash.update(readFileSync(path(tool)));
  const cached = `${CACHE}${hash.digest('hex')}.wasm`;
  if (existsSync(cached)) return readFileSync(cached);
  const bytes = await compile(entry, sources);
  mkdirSync(CACHE, { recursive: true });
  // Another build may be reading it.
  writeFileSync(`${cached}.${process.pid}`, bytes);
  renameSync(`${cached}.${process.pid}`, cached);
  return bytes;
}

export const vectorPlugin = (isWhole = true): Plugin => ({
  name: 'blitloop-vector-loops',
  resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
  async load(id) {
    if (id !== `\0${ID}`) return;
    const entry = isWhole ? 'compiled.ts' : 'compiled.small.ts';
    const sources = collect(entry);
    for (const file of sources.keys()) this.addWatchFile(FOLDER + file);
    const pairs = Array.from(await compiled(entry, sources), (byte) =>
      String.fromCharCode(64 | (byte >> 4), 64 | (byte & 15)),
    );
    return `export const letters = '${pairs.join('')}';`;
  },
});
