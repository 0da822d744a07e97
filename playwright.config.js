import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './e2e/support/browsers.mjs';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.js',
  timeout: 120_000,
  workers: 1,
  forbidOnly: true,
  reporter: 'dot',
  use: { actionTimeout: 30_000, launchOptions: chromiumOptions() },
});
