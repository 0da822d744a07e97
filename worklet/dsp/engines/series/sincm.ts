// The train in closed form (Stilson and Smith, section 3): sin(M pi u) / sin(pi u), which is 1 plus twice the sum of
// (M - 1) / 2 cosines. It is 0 / 0 at each impulse, where its limit is M.
import { MAX_PARTIALS, type Series, train } from './train.ts';

export const SINCM: Series = {
  mostPartials: MAX_PARTIALS,
  rolloff: 1,
  write(samples, from, to) {
    const { phases, counts } = train;
    for (let i = from; i < to; i++) {
      const angle = Math.PI * (phases[i] - Math.round(phases[i]));
      const m = 2 * counts[i] + 1;
      samples[i] = (Math.abs(angle) < 1e-12 ? m : Math.sin(m * angle) / Math.sin(angle)) - 1;
    }
  },
};
