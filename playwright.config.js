import { defineConfig } from '@playwright/test';
import { chromiumOptions, onPath } from './e2e/support/browsers.mjs';

// This build of Chromium has no window around the page, and opens one in half the time. Playwright's own is the same.
process.env.CHROMIUM_PATH ??= onPath('chromium-headless-shell') ?? '';

const SITE = ['demo-*.spec.js', 'manual.spec.js'];

export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  // Most tests spend their time in waiting for a clock or a page.
  workers: 3,
  // The site's files take longest, so they go first, and the workers end together.
  projects: [
    { name: 'site', testMatch: SITE },
    { name: 'library', testMatch: '*.spec.js', testIgnore: SITE },
  ],
  forbidOnly: true,
  reporter: 'dot',
  use: { actionTimeout: 30_000, launchOptions: chromiumOptions() },
});
