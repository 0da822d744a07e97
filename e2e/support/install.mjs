// Installs the dependencies if they are missing or out of date, and then any browsers named as arguments.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { BROWSERS, findBrowser, onPath } from './browsers.mjs';

const run = (command) =>
  execSync(command, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
const changed = (file) => (existsSync(file) ? statSync(file).mtimeMs : 0);

if (changed('node_modules/.package-lock.json') < changed('package-lock.json'))
  run('npm ci --include=dev --ignore-scripts');

const wanted = process.argv.slice(2);
const missing = wanted.filter((name) => !findBrowser(name));
const lacksSound = wanted.some((name) => BROWSERS[name].needsSoundDevice) && !onPath('pulseaudio');
const packages = [...missing.flatMap((name) => BROWSERS[name].packages), ...(lacksSound ? ['pulseaudio'] : [])];
if (packages.length > 0 && onPath('apt-get') && process.getuid?.() === 0) {
  run('apt-get update');
  run(`apt-get install -y ${packages.join(' ')}`);
} else {
  const remedy = `sudo apt-get install ${packages.join(' ')}`;
  for (const name of missing) {
    if (name === 'chromium') run('npx playwright install chromium');
    else throw new Error(`Found no ${name}. Set ${BROWSERS[name].setting}, or run: ${remedy}`);
  }
  if (lacksSound) throw new Error(`Found no pulseaudio, which live contexts need as a sound device. Run: ${remedy}`);
}
