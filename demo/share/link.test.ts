import { designKernel } from 'blitloop/design';
import { describe, expect, it } from 'vitest';
import { restorePatch } from '../../worklet/settings/patch/format.ts';
import { DEFAULT_PATCH } from '../../worklet/settings/patch/parameters.ts';
import { PRESETS, presetNamed } from '../../worklet/settings/patch/presets.ts';
import scales from '../../worklet/settings/patch/tuning-v1.fixture.json';
import tables from '../../worklet/settings/patch/wavetable-v1.fixture.json';
import { synthOptions } from '../patch/options.ts';
import { linkLacksFile, readLink, seal, writeLink } from './link.ts';
import first from './link-v1.fixture.json';
import released from './link-v1-presets.fixture.json';
import second from './link-v2.fixture.json';

const PAGE = 'https://example.org/blitloop/?v=3&x=1#';
const LINKS = { 1: released[1].link, 2: writeLink(presetNamed('Supersaw')) };
const NO_ROUTES = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`route${n}From`, 'off']));

function altered(link, name, value) {
  const fields = new URLSearchParams(link);
  fields.delete('check');
  fields.set(name, value);
  return seal(fields);
}

// Links like these are out in the world. The fixtures must never be made again.
it('opens a version-1 link whole', () => {
  const { cross, modRatio, modIndex, ...same } = first.patch;
  const patch = readLink(first.link);
  expect(patch).toMatchObject({ ...same, fmIndex: modIndex, type2: 'off', output: 0 });
  expect(2 ** (patch.semitones2 / 12 + patch.detune2 / 1200)).toBeCloseTo(modRatio, 12);
  expect(readLink(writeLink(patch))).toEqual(patch);
});

it('opens a version-2 link whole', () => expect(readLink(second.link)).toMatchObject(second.patch));

it('gives a released link no wheel, pressure or shift of the cutoff that it did not have', () => {
  for (const { link } of [first, second, ...released]) {
    const patch = readLink(link);
    const { modulation, filter } = synthOptions({ ...patch, ...NO_ROUTES });
    expect(JSON.stringify(modulation)).not.toMatch(/wheel|pressure/);
    expect(filter?.frequency).toBe(patch.filter === 'off' ? undefined : patch.cutoff);
  }
});

it.each(Object.values(PRESETS).flatMap(Object.entries))(
  'carries %s, lightly edited, in under 200 characters',
  (_, preset) => {
    const patch = { ...preset, cutoff: 1234, detune: -7.25, release: 0.0123, type: 'triangle' };
    expect(readLink(writeLink(patch))).toEqual(patch);
    expect((PAGE + writeLink(patch)).length).toBeLessThan(200);
  },
);

it.each([
  [3, 3],
  [4, 8],
  [128, 128],
])('carries a kernel of %i by %i exactly', async (taps, oversampling) => {
  const table = await designKernel({ method: 'kaiser-sinc', taps, oversampling, equalize: taps === 4 });
  const patch = { ...DEFAULT_PATCH, kernel: 'designed', table };
  expect(readLink(writeLink(patch))).toEqual(patch);
});

describe.each(Object.entries(LINKS))('a version-%s link', (_, link) => {
  const wrapped = (text, end) => text.replace(/.{17}/g, `$&${end}`);

  it.each([
    ['a full stop', `${link}.`],
    ['brackets', `<${PAGE}${link}>).`],
    ['an escaped bracket', `${link}%29`],
    ['a tracking field', `${link}&utm_source=mail&x=1`],
    ['a tracking query', `${link}?fbclid=a.b-c`],
    ['a tracking field inside', link.replace('&', '&utm_medium=chat&')],
    ['being encoded again', encodeURIComponent(encodeURIComponent(PAGE + link))],
    ['escaped ampersands', link.replaceAll('&', '&amp;amp;')],
    ['numbered ampersands', link.replaceAll('&', '&#38;')],
    ['wrapped lines', wrapped(link, '\r\n> ')],
    ['wrapped lines in the address bar', wrapped(link, '%0A%20')],
    ['wrapped lines in HTML mail', wrapped(link, '<br>&gt;&nbsp;')],
    ['hyphenated lines', wrapped(link, '-\n')],
    ['a tracker with a version', `${link}&v=3&x=1`],
    ['unseen breaks', wrapped(link, encodeURIComponent('\u200b'))],
    ['quoted-printable mail', wrapped(link.replaceAll('=', '=3D'), '=\r\n')],
  ])('opens after %s', (_, changed) => expect(readLink(changed)).toEqual(readLink(link)));

  it('is refused if it is cut short anywhere, or has any character changed', () => {
    for (let at = 0; at < link.length; at++) {
      expect(() => readLink(link.slice(0, at))).toThrow(/damaged/);
      expect(() => readLink(`${link.slice(0, at)}~${link.slice(at + 1)}`)).toThrow(/damaged/);
    }
  });
});

it.each([
  [2, 'v', '3', /version 3, which is newer/],
  [2, 'v', '0', /no version/],
  [2, 'p', 'AiA', /duty cannot be 2/],
  [2, 'p', '_wEQ', /newer page/],
  [2, 'p', 'Ag', /damaged/],
  [1, 'duty', '1.5', /duty cannot be "1.5"/],
  [1, 'duty', '', /duty cannot be/],
  [1, 'count', '2.5', /count cannot be/],
  [1, 'engine', 'moog', /engine cannot be "moog"/],
  [1, 'engine', 'waveguide', /type cannot be "sawtooth" in this patch/],
  [1, 'kernel', 'designed', /kernel cannot be "designed" in this patch/],
  [1, '__proto__', '1', /no control/],
  [1, 'table', 'AAAAAAAAAAA', /kernel cannot be read/],
  [2, 'table', '!', /kernel cannot be read/],
])('refuses version %i with %s=%s', (version, name, value, reason) =>
  expect(() => readLink(altered(LINKS[version], name, value))).toThrow(reason),
);

it('refuses a link that is too long, or that says a thing twice', () => {
  expect(() => readLink(altered(LINKS[2], 'table', 'A'.repeat(140_000)))).toThrow(/longer than/);
  expect(() => readLink(seal(new URLSearchParams('v=1&duty=0&duty=1')))).toThrow(/twice/);
});

it.each(tables.patches)('opens a link with a wavetable in $stored.wavetable.encoding whole', ({ stored, link }) => {
  const patch = restorePatch(stored);
  expect([readLink(link), readLink(`<${PAGE}${writeLink(patch)}>.`)]).toEqual([patch, patch]);
  expect(() => readLink(altered(link, 'wave', '1.QQ.1'))).toThrow(/wavetable cannot be read/);
});

it('holds a wavetable that fits, tells of one that does not, and leaves out one that is not played', () => {
  const withCycles = (count) => ({
    ...DEFAULT_PATCH,
    type: 'wavetable',
    wavetable: 'file',
    file: { name: 'a.wav', wave: { cycles: Array.from({ length: count }, () => new Float32Array(2048).fill(0.5)) } },
  });
  expect([readLink(writeLink(withCycles(16))), linkLacksFile(withCycles(16))]).toEqual([withCycles(16), false]);
  for (const [patch, lacks] of [
    [withCycles(17), true],
    [{ ...withCycles(1), wavetable: 'fold' }, false],
  ])
    expect([readLink(writeLink(patch)), linkLacksFile(patch)]).toEqual([{ ...patch, file: undefined }, lacks]);
});

it('opens a link with a scale whole', () => {
  const patch = restorePatch(scales.stored);
  expect([readLink(scales.link), readLink(`<${PAGE}${writeLink(patch)}>.`)]).toEqual([patch, patch]);
  for (const text of ['1.QQ', '1.QQ.', '1.QQ.AAAA', '2.QQ.AAAAAADAkkA'])
    expect(() => readLink(altered(scales.link, 'scale', text))).toThrow(/scale cannot be read/);
});

it('carries the largest scale beside the largest kernel', async () => {
  const table = await designKernel({ method: 'kaiser-sinc', taps: 128, oversampling: 128 });
  const scale = { name: '音'.repeat(255), cents: Array.from({ length: 4096 }, (_, i) => (i + 1) / 3) };
  const patch = { ...DEFAULT_PATCH, kernel: 'designed', table, scale };
  expect(readLink(PAGE + writeLink(patch))).toEqual(patch);
});
