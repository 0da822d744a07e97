// Finds the browsers that the tests and the benchmark drive.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

const MINI_BROWSERS = ['x86_64', 'aarch64'].flatMap((cpu) =>
  ['4.1', '4.0'].map((version) => `/usr/lib/${cpu}-linux-gnu/webkit2gtk-${version}/MiniBrowser`),
);

/** For each browser: the setting that overrides the search, the search, and the Debian packages that provide it. */
export const BROWSERS = {
  chromium: {
    setting: 'CHROMIUM_PATH',
    search: () => onPath('chromium', 'chromium-browser', 'google-chrome'),
    packages: ['chromium', 'chromium-headless-shell'],
  },
  firefox: {
    setting: 'FIREFOX_PATH',
    search: () => onPath('firefox-esr', 'firefox'),
    packages: ['firefox-esr'],
    needsSoundDevice: true,
  },
  webkit: {
    setting: 'WEBKIT_PATH',
    search: () => onPath('xvfb-run') && MINI_BROWSERS.find(existsSync),
    packages: ['webkit2gtk-driver', 'xvfb', 'xauth', 'gstreamer1.0-plugins-good'],
    needsSoundDevice: true,
  },
};

export const findBrowser = (name) => process.env[BROWSERS[name].setting] || BROWSERS[name].search();

/** Chromium reads only the last such list, so this one repeats what the tests need of Playwright's own. */
const UNWANTED_FEATURES = [
  // Each new window would start renderers for its address bar, and a spare one: 0.7 s of processor time for a test.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
  'AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,ThirdPartyStoragePartitioning',
  'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,AvoidCorsURLLoaderRestartOnRedirect',
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
];

/** Playwright's launch options. Without a Chromium on the machine, Playwright uses its own. */
export const chromiumOptions = ({ autoplayPolicy = 'no-user-gesture-required' } = {}) => ({
  executablePath: findBrowser('chromium'),
  args: [
    `--autoplay-policy=${autoplayPolicy}`,
    '--js-flags=--expose-gc',
    '--disable-gpu',
    '--disable-quic',
    `--disable-features=${UNWANTED_FEATURES}`,
  ],
});
