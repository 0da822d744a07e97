// The delay loop's partials, tuning and losses, and the waveguide beside its rivals.
import { spectrum } from 'blitloop/design';
import { code, fixed, table, whole } from './markdown.mjs';
import { asNode, cents, decibels, LOBE_BINS, peak, pianoKeys, rms, sine, strongestPeak } from './source.mjs';
import { nodeMachine, timeAll } from './timing.mjs';
import { partialsOf, RATE, render, toneOf } from './tones.mjs';

const saw = (loop, params) => asNode({ engine: 'delay-loop', type: 'sawtooth', loop, ...params });

/** The strongest component from 20 Hz to 20 kHz that is none of the partials, against the strongest of all. */
function levelBetween({ amplitudes, binHz }, partials) {
  const rest = amplitudes.slice(0, Math.floor(20000 / binHz)).fill(0, 0, Math.ceil(20 / binHz));
  for (const hz of partials) rest.fill(0, Math.round(hz / binHz) - LOBE_BINS, Math.round(hz / binHz) + LOBE_BINS + 1);
  return decibels(peak(rest) / peak(amplitudes));
}

export function loopPartials() {
  const tops = [5000, 10000, 20000];
  const rows = [1, 2].map((order) => {
    const keys = pianoKeys().map((frequency) => {
      const tone = toneOf(saw({ order }, { frequency }));
      const partials = partialsOf(tone, frequency, 23000);
      const offsets = (topHz) => partials.filter((hz) => hz < topHz).map((hz, i) => cents(hz, (i + 1) * frequency));
      return [...tops.map((topHz) => peak(offsets(topHz))), levelBetween(tone, partials)];
    });
    const worst = (column) => Math.max(...keys.map((key) => key[column]));
    return [order, ...tops.map((_, i) => fixed(worst(i))), whole(worst(tops.length))];
  });
  return table(['`order`', ...tops.map((hz) => `Cents off, to ${hz / 1000} kHz`), 'Between the partials, dB'], rows);
}

export async function loopTuning() {
  const loops = [2, 1].flatMap((order) =>
    ['exact', 'plain', 'product', ...(order === 1 ? ['series'] : [])].map((tuning) => ({ order, tuning })),
  );
  const times = await timeAll(
    loops.map((loop) => ({ patch: saw({ ...loop, restore: false }), pitches: [440], vibrato: true })),
  );
  const centsOff = (loop, hz) =>
    cents(strongestPeak(toneOf(saw(loop, { frequency: hz })), 0.96 * hz, 1.04 * hz).hz, hz);
  const rows = loops.map((loop, i) => [
    code(loop.tuning),
    loop.order,
    fixed(peak(pianoKeys().map((hz) => centsOff(loop, hz))), 3),
    fixed(times[i]),
  ]);
  return `${table(['`tuning`', '`order`', 'Worst error, cents', 'With vibrato, ns'], rows)}\n\n${nodeMachine()}`;
}

/** The level of a band in the last 65,536 samples, in dB. */
function bandDb(samples, lowHz, highHz) {
  const { amplitudes, binHz } = spectrum(samples, RATE);
  return decibels(Math.hypot(...amplitudes.subarray(Math.round(lowHz / binHz), Math.round(highHz / binHz))));
}

function motionOf(loop) {
  const play = (params, seconds) => render(saw(loop, params), { length: seconds * RATE });
  // The band's ends lie between partials of 880 Hz and of 220 Hz, so that none moves in or out.
  const treble = (samples) => bandDb(samples, 4950, 14630);
  const vibrato = play({ frequency: 880, detune: sine(6, 25) }, 10);
  const glide = play({ frequency: (seconds) => 1760 / 8 ** Math.min(1, seconds) }, 3);
  return [
    fixed(treble(vibrato) - treble(play({ frequency: 880 }, 2))),
    fixed(treble(glide) - treble(play({ frequency: 220 }, 2))),
    whole(bandDb(vibrato, 20, 500) - bandDb(vibrato, 20, 20000)),
  ];
}

export function loopVibrato() {
  const loops = [2, 1].flatMap((order) => [
    { order, restore: true, crossfade: 16 },
    { order, restore: false, crossfade: 16 },
    { order, restore: false, crossfade: 256 },
  ]);
  return table(
    ['`order`', '`restore`', '`crossfade`', 'Treble after vibrato, dB', 'Treble after a glide, dB', 'Rumble, dB'],
    loops.map((loop) => [loop.order, code(loop.restore), loop.crossfade, ...motionOf(loop)]),
  );
}

export function waveguideForms() {
  const rows = ['waveguide', 'coupled', 'magic-circle', 'direct'].map((form) => {
    const levelAfter = (fromHz, toHz) => {
      const frequency = (seconds) => fromHz * (toHz / fromHz) ** Math.min(1, seconds);
      const samples = render({ engine: 'waveguide', waveguide: { form }, frequency }, { length: 3 * RATE });
      return fixed(decibels(Math.SQRT2 * rms(samples.subarray(2 * RATE))), 2);
    };
    return [code(form), levelAfter(20, 15000), levelAfter(15000, 20)];
  });
  return table(['`form`', 'Level after 20 Hz to 15 kHz, dB', 'Level after 15 kHz to 20 Hz, dB'], rows);
}
