// Times ours on both paths and theirs in alternation, so that a noisy machine slows all alike, and takes medians.
import { loadWorklet } from 'blitloop';
import { Offline } from 'tone';
import { peak, RATE } from '../../worklet/testing/measure.ts';
import { post, query } from '../support/post.js';
import { cases } from './cases.js';

const FRAMES = Number(query('seconds')) * RATE;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function checked(buffer, spent) {
  if (!(peak(buffer.getChannelData(0).subarray(-4096)) > 1e-3)) throw new Error('The graph was silent.');
  return (spent * 1e6) / FRAMES;
}

/** Tone is timed whole: loading the worklet, making the graph, running Tone's clock and rendering. */
async function inTone(build, channels, simd) {
  // Tone's own context cannot be told which path to take.
  if (simd === false) return Number.NaN;
  const from = performance.now();
  return checked(await Offline(() => void build(), FRAMES / RATE, channels, RATE), performance.now() - from);
}

async function inContext(build, channels, simd) {
  const context = new OfflineAudioContext(channels, FRAMES, RATE);
  if (simd !== undefined) await loadWorklet(context, { simd });
  await build(context, FRAMES / RATE);
  const from = performance.now();
  const buffer = await context.startRendering();
  return checked(buffer, performance.now() - from);
}

addEventListener('error', ({ message }) => post({ pageError: message }));

const chosen = [...cases()].filter(({ name }) => name.includes(query('only')));
if (chosen.length > 0) {
  const { name, voices, channels = 1, ours, theirs, isTone } = chosen[Number(query('row'))];
  const nanoseconds = isTone ? inTone : inContext;
  // A new browser is busy with itself at first.
  await new Promise((resolve) => setTimeout(resolve, 3000));
  const rounds = [];
  for (let i = 0; i < Number(query('rounds')); i++) {
    rounds.push([
      await nanoseconds(ours, channels, true),
      await nanoseconds(ours, channels, false),
      await nanoseconds(theirs, channels),
    ]);
  }
  const ratios = [0, 1].map((path) => median(rounds.map((round) => round[path] / round[2])));
  await post({ count: chosen.length, name, ratios, oursNs: median(rounds.map(([vector]) => vector)) / voices });
}
await post('done');
