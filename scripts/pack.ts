// Packs the package for the site. It works in a copy, so dist/ is never written to while something else reads it.
import { exec } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const SOURCES = ['main-thread', 'worklet', 'scripts', 'vite.config.ts', 'tsconfig.base.json', 'tsconfig.build.json'];

export const TARBALL = `${MANIFEST.name}-${MANIFEST.version}.tgz`;

const pathsIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' });

function lastChangeMs(path: string): number {
  const stats = statSync(path);
  const inner = stats.isDirectory() ? pathsIn(path).map((name) => statSync(join(path, name)).mtimeMs) : [];
  return Math.max(stats.mtimeMs, ...inner);
}

/** A build writes the types last, so a half-built dist/ does not count. */
function isBuilt(): boolean {
  const builtMs = statSync(join(ROOT, MANIFEST.types), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return SOURCES.every((name) => lastChangeMs(join(ROOT, name)) < builtMs);
}

/** The tarball, and the files of its dist/ by their paths there. It builds them only if dist/ is out of date. */
export async function pack(): Promise<{ tarball: Buffer; dist: Map<string, Buffer> }> {
  const folder = mkdtempSync(join(tmpdir(), 'blitloop-pack-'));
  const copy = (...names: string[]) => {
    for (const name of names) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  };
  // The dev server sets NODE_ENV, which the build would inherit.
  const run = (command: string) =>
    promisify(exec)(command, { cwd: folder, env: { ...process.env, NODE_ENV: 'production' } });
  try {
    // Before version 11, npm runs `prepare` when it packs, even with --ignore-scripts.
    const manifest = { ...MANIFEST, scripts: { ...MANIFEST.scripts, prepare: undefined } };
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    copy('README.md', 'LICENSE', 'docs');
    if (isBuilt()) copy('dist');
    else {
      copy(...SOURCES);
      symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
      await run('npm run build');
    }
    await run('npm pack --silent --pack-destination .');
    const dist = join(folder, 'dist');
    const files = pathsIn(dist).filter((name) => statSync(join(dist, name)).isFile());
    return {
      tarball: readFileSync(join(folder, TARBALL)),
      dist: new Map(files.map((name) => [name.replaceAll('\\', '/'), readFileSync(join(dist, name))])),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
