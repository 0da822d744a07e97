import { expect, test } from 'vitest';
import { DIALS } from '../../worklet/settings/patch/parameters.ts';
import { stepFrom } from './knob.ts';

test.each([false, true])('each press of a key moves each knob, from end to end (fine: %s)', (isFine) => {
  for (const dial of DIALS) {
    for (const [way, from, to] of [
      [1, dial.min, dial.max],
      [-1, dial.max, dial.min],
    ]) {
      const values = [from];
      while (values.at(-1) !== to && values.length < 5000) values.push(stepFrom(dial, values.at(-1), way, isFine));
      const stuck = values.filter((value, i) => i > 0 && way * (value - values[i - 1]) <= 0);
      expect([values.at(-1), stuck], `${dial.group} ${dial.label}`).toEqual([to, []]);
    }
  }
});
