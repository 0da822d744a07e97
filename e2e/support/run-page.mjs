// Runs a page that posts its own results. That works in browsers that Playwright cannot drive, such as Debian's Firefox.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { chromiumOptions, findBrowser, onPath } from './browsers.mjs';
import { bundle, ISOLATED, serve } from './serve.mjs';

const QUIET_SECONDS = 240;
const FIREFOX_PREFERENCES = {
  'media.autoplay.default': 0,
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
};

const bundles = new Map();
/** The programs have process groups of their own, so an interrupt would not reach them. */
const stoppers = new Set();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
process.on('exit', () => {
  for (const stop of stoppers) stop();
});

/** Starts a program, and returns a function that ends it with all that it started. */
function launch([command, ...args], env, fail) {
  const child = spawn(command, args, { detached: true, stdio: 'ignore', env: { ...process.env, ...env } });
  const exited = new Promise((resolve) => child.on('close', resolve));
  child.on('error', fail);
  const stop = () => {
    stoppers.delete(stop);
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    return exited;
  };
  stoppers.add(stop);
  return stop;
}

/** Firefox and WebKit run no live context without a sound device, so each run has a private one that plays into nothing. */
async function startSound(socket, env, fail) {
  if (!onPath('pulseaudio')) throw new Error('Found no pulseaudio. Run: sudo apt-get install pulseaudio');
  const modules = ['-L', 'module-null-sink', '-L', `module-native-protocol-unix auth-anonymous=1 socket=${socket}`];
  const stop = launch(['pulseaudio', '-n', '--exit-idle-time=-1', '--use-pid-file=no', ...modules], env, fail);
  for (let i = 0; i < 400 && !existsSync(socket); i++) await sleep(50);
  if (existsSync(socket)) return stop;
  await stop();
  throw new Error('pulseaudio did not start.');
}

/** Opens the URL, and returns a function that closes the browser. */
async function open(name, url, fail) {
  if (name === 'chromium') {
    const browser = await chromium.launch(chromiumOptions());
    const page = await browser.newPage();
    page.on('pageerror', fail);
    page.on('crash', () => fail(new Error('The page crashed.')));
    await page.goto(url, { waitUntil: 'commit' });
    return () => browser.close();
  }
  const profile = mkdtempSync(join(tmpdir(), 'blitloop-'));
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(([key, value]) => `user_pref("${key}", ${value});`);
  writeFileSync(join(profile, 'user.js'), preferences.join('\n'));
  const socket = join(profile, 'sound');
  const env = { HOME: profile, XDG_RUNTIME_DIR: profile, PULSE_SERVER: `unix:${socket}` };
  const stopSound = await startSound(socket, env, fail);
  const stopBrowser = launch(
    name === 'firefox'
      ? [findBrowser(name), '--headless', '--no-remote', '--profile', profile, url]
      : ['xvfb-run', '-a', findBrowser(name), '--autoplay-policy=allow', url],
    env,
    fail,
  );
  return async () => {
    await stopBrowser();
    await stopSound();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
}

/** Calls `onResult` with all that the page posts, until it posts 'done'. */
export async function runPage(browser, entry, query, onResult) {
  let [resolve, reject, timer] = [];
  const finished = new Promise((...ends) => {
    [resolve, reject] = ends;
  });
  const watch = () => {
    clearTimeout(timer);
    timer = setTimeout(
      () => reject(new Error(`${browser} sent nothing for ${QUIET_SECONDS} s.`)),
      QUIET_SECONDS * 1000,
    );
  };
  const onPost = (result) => {
    watch();
    if (result === 'done') resolve();
    else if (result?.pageError) reject(new Error(`${browser}: ${result.pageError}`));
    else onResult(result);
  };
  if (!bundles.has(entry)) bundles.set(entry, await bundle(entry));
  const server = await serve(bundles.get(entry), { headers: ISOLATED, onPost });
  watch();
  const close = await open(browser, `${server.url}?${new URLSearchParams(query)}`, reject);
  try {
    await finished;
  } finally {
    clearTimeout(timer);
    await close();
    server.close();
  }
}
