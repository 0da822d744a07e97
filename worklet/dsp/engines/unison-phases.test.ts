import { expect, test } from 'vitest';
import { createRandom } from '../../common/random.ts';
import { MAX_UNISON } from '../limits.ts';
import { prepareStartPhases, startPhaseOf } from './unison.ts';

/** How far the first four partials start from their long-term level. */
function errorOf(phases) {
  const sum = (wave, k) => phases.reduce((total, phase) => total + wave(2 * Math.PI * k * phase), 0);
  const off = (k) => ((sum(Math.cos, k) ** 2 + sum(Math.sin, k) ** 2) / phases.length - 1) / k;
  return Math.hypot(...[1, 2, 3, 4].map(off));
}

test('each count starts at the best of its first 100 random sets', () => {
  for (let count = 2; count <= MAX_UNISON; count++) {
    const random = createRandom(count);
    const sets = Array.from({ length: 100 }, () => Array.from({ length: count }, random));
    prepareStartPhases(count);
    expect(Array.from({ length: count }, (_, i) => startPhaseOf(i, count))).toEqual(
      sets.sort((a, b) => errorOf(a) - errorOf(b))[0],
    );
  }
});
