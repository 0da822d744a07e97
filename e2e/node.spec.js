import { execFileSync } from 'node:child_process';
import { expect, test } from '@playwright/test';

for (const order of ['before', 'after']) {
  test(`both nodes play in node-web-audio-api, with its globals assigned ${order} the import @alone`, () => {
    const output = execFileSync(process.execPath, ['e2e/support/in-node.mjs', order], {
      encoding: 'utf8',
      timeout: 90_000,
    });
    expect(JSON.parse(output)).toEqual({
      offline: [0.49, 0.73, 0.35, 0.35, 0.18, 0],
      ended: 4,
      areAudioNodes: true,
      live: [0.71, 0.18, 0],
    });
  });
}
