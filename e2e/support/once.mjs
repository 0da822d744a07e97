// Shares what is slow to build among Playwright's workers, through the output folder that each run begins by emptying.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { test } from '@playwright/test';

/** The first worker to ask for a key calls `make`, and all get its result or its error. */
export async function once(key, make) {
  const folder = join(test.info().project.outputDir, 'once');
  const file = join(folder, createHash('sha256').update(key).digest('hex'));
  mkdirSync(folder, { recursive: true });
  if (claim(`${file}.claim`)) {
    const [outcome] = await Promise.allSettled([(async () => make())()]);
    writeFileSync(`${file}.part`, serialize(outcome));
    renameSync(`${file}.part`, file);
  }
  while (!existsSync(file)) await sleep(100);
  const { status, value, reason } = deserialize(readFileSync(file));
  if (status === 'rejected') throw reason;
  return value;
}

function claim(path) {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (error.code === 'EEXIST') return false;
    throw error;
  }
}
