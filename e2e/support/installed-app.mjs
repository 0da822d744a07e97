// An app outside the checkout that has installed the package, as a user's would.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}

export const tool = (name) => resolve('node_modules/.bin', name);

/** A git repository of the working tree, so that what is tested need not be committed yet. */
function snapshot(folder) {
  const files = run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  const git = (...args) => run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  git('init');
  git('add', '.');
  git('commit', '-m', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}

/** `from` is 'tarball' or 'git'. */
export function installApp(from) {
  const root = mkdtempSync(join(tmpdir(), 'blitloop-app-'));
  const folder = mkdtempSync(join(root, 'app-'));
  // Before version 11, npm runs `prepare` even so. With no real shell, it cannot rebuild dist/ under the other tests.
  const noScripts = ['--ignore-scripts', '--script-shell', 'true'];
  const pack = () => run('.', 'npm', 'pack', ...noScripts, '--silent', '--pack-destination', root).trim();
  const source = from === 'git' ? snapshot(join(root, 'repository')) : join(root, pack());
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write('package.json', JSON.stringify({ private: true, type: 'module' }));
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const installed = readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'));
  for (const name of ['tone', '@tonejs', 'midi-file', '@webaudiomodules', 'node-web-audio-api'])
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  return { folder, source, installed, write, remove: () => rmSync(root, { recursive: true }) };
}

/** The files under a folder, by their paths from it. */
export const filesIn = (folder, prefix = '') =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [prefix + name, readFileSync(join(folder, name))]),
  );
