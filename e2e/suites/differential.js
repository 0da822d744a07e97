// Random short programs, each run on the native node and on ours in one live context. After every step the two must
// agree with each other, and with the specification, on whether there is sound and whether `ended` has fired.
import { AnalogOscillatorNode } from 'blitloop';
import { assert } from 'chai';
import fc from 'fast-check';
import { peak } from '../../worklet/testing/measure.ts';
import { live, reach, readerOf, suite, until } from '../support/suite.js';

const PROGRAMS = 24;
const STEPS = 8;
/** A time that is `soon` passes within its step, and one that is `never` does not pass at all. */
const DELAYS = { now: 0, soon: 0.04, never: 1000 };

const maybe = (...choices) => fc.constantFrom(undefined, ...choices);
const step = fc.record({
  start: maybe('now', 'soon', 'now', 'soon', 'never'),
  stop: maybe(undefined, undefined, undefined, 'now', 'soon', 'soon', 'never'),
  type: maybe(undefined, 'sine', 'sawtooth', 'square', 'triangle'),
  cable: maybe('connect', 'connect', 'disconnect', 'disconnectGain', 'plugGain', 'plugGain', 'unplugGain'),
});
const exactly = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });

class Player {
  ended = 0;

  constructor(Node, context, sink) {
    this.node = new Node(context);
    this.node.onended = () => this.ended++;
    this.gain = new GainNode(context);
    this.tap = new AnalyserNode(context, { fftSize: 256 });
    this.node.connect(this.gain).connect(this.tap).connect(sink);
  }

  play({ start, stop, type, cable }, now) {
    const { node, gain, tap } = this;
    if (start) node.start(now + DELAYS[start]);
    if (stop) node.stop(now + DELAYS[stop]);
    if (type) node.type = type;
    if (cable === 'connect') node.connect(gain);
    if (cable === 'disconnect') node.disconnect();
    if (cable === 'disconnectGain') node.disconnect(gain);
    if (cable === 'plugGain') gain.connect(tap);
    if (cable === 'unplugGain') gain.disconnect();
  }

  get sounds() {
    return peak(readerOf(this.tap)()) > 0;
  }
}

/** What the specification says of a player. */
class Model {
  isConnected = true;
  isPlugged = true;
  hasEnded = false;

  /** Takes a step, and returns it without the calls that would throw or come after the end. */
  play({ start, stop, type, cable }) {
    const legal = { type, start: this.start ? undefined : start };
    this.start ??= start;
    if (this.start && !this.hasEnded) legal.stop = stop;
    if (cable !== 'disconnectGain' || this.isConnected) legal.cable = cable;
    this.hasEnded ||= legal.stop === 'now' || legal.stop === 'soon';
    if (cable?.includes('onnect')) this.isConnected = cable === 'connect';
    if (cable?.includes('plug')) this.isPlugged = cable === 'plugGain';
    return legal;
  }

  get sounds() {
    return (this.start === 'now' || this.start === 'soon') && !this.hasEnded && this.isConnected && this.isPlugged;
  }
}

async function run({ context, tap }, seed) {
  const programs = fc.sample(exactly(step, STEPS), { seed, numRuns: PROGRAMS, unbiased: true }).map((steps) => ({
    // WebKit's own node ends only once it is heard again.
    steps: [...steps, { cable: 'connect' }, { cable: 'plugGain' }],
    played: [],
    model: new Model(),
    native: new Player(OscillatorNode, context, tap),
    ours: new Player(AnalogOscillatorNode, context, tap),
  }));
  const [suspends] = fc.sample(exactly(fc.boolean(), STEPS), { seed, numRuns: 1, unbiased: true });
  const outcomes = new Set();

  for (let i = 0; i < STEPS + 2; i++) {
    if (suspends[i]) await context.suspend();
    for (const { steps, played, model, native, ours } of programs) {
      played.push(model.play(steps[i]));
      for (const player of [native, ours]) player.play(played[i], context.currentTime);
      outcomes.add(`${model.sounds} ${model.hasEnded}`);
    }
    await context.resume();
    await reach(context, context.currentTime + 2 * DELAYS.soon);
    const differs = ({ model, native, ours }) =>
      [native, ours].some((player) => player.sounds !== model.sounds) ||
      ours.ended !== Number(model.hasEnded) ||
      (i > STEPS && native.ended !== ours.ended);
    await until(() => !programs.some(differs), 10).catch(() => {
      const { played, native, ours } = programs.find(differs);
      const [theirs, own] = [native, ours].map(({ sounds, ended }) => JSON.stringify({ sounds, ended }));
      assert.fail(`Native ${theirs}, ours ${own}, after ${JSON.stringify(played)}`);
    });
  }
  assert.equal(outcomes.size, 3);
}

for (const seed of [1, 2, 3]) {
  suite('differential')(`${PROGRAMS} programs from seed ${seed}`, () => live((stage) => run(stage, seed)));
}
