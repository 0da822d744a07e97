// The types that the built package exports, as a user's compiler sees them.
import { expect, test } from '@playwright/test';
import { run, tool } from './support/installed-app.mjs';

test('a patch editor type-checks on the exported types', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --target es2022 --module nodenext'.split(' ');
  expect(run('.', tool('tsc'), ...flags, 'e2e/support/patch-editor.ts')).toBe('');
});
