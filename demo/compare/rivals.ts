// The four oscillators, each rendering a gesture offline.
import { AnalogOscillatorNode, loadWorklet } from 'blitloop';
import { type Gesture, SAMPLE_RATE } from './trials.ts';

export interface Rival {
  name: string;
  /** How it plays this gesture, and what stands in where it cannot. */
  method(gesture: Gesture): string;
  render(gesture: Gesture): Promise<Float32Array>;
}

type Curve = (time: number) => number;

const framesOf = ({ seconds }: Gesture) => Math.round(seconds * SAMPLE_RATE);
const contextFor = (gesture: Gesture) => new OfflineAudioContext(1, framesOf(gesture), SAMPLE_RATE);

function signal(context: Pick<BaseAudioContext, 'createBuffer' | 'createBufferSource'>, gesture: Gesture, at: Curve) {
  const buffer = context.createBuffer(1, framesOf(gesture), SAMPLE_RATE);
  buffer.getChannelData(0).set(new Float32Array(buffer.length).map((_, i) => at(i / SAMPLE_RATE)));
  const source = context.createBufferSource();
  source.buffer = buffer;
  source.start(0);
  return source;
}

async function record(context: OfflineAudioContext, gesture: Gesture, source: OscillatorNode | AnalogOscillatorNode) {
  signal(context, gesture, gesture.hz).connect(source.frequency);
  source.connect(context.destination);
  source.start(0);
  return (await context.startRendering()).getChannelData(0);
}

export const RIVALS: Rival[] = [
  {
    name: 'Browser',
    method: ({ duty }) =>
      duty
        ? 'OscillatorNode has no duty. A saw minus its delayed copy stands in.'
        : 'This browser’s own OscillatorNode.',
    render(gesture) {
      const context = contextFor(gesture);
      const { duty, hz } = gesture;
      const oscillator = new OscillatorNode(context, { type: duty ? 'sawtooth' : 'square', frequency: 0 });
      if (duty) {
        const delay = new DelayNode(context);
        signal(context, gesture, (time) => duty(time) / hz(time)).connect(delay.delayTime);
        const inverter = new GainNode(context, { gain: -1 });
        oscillator.connect(delay).connect(inverter).connect(context.destination);
      }
      return record(context, gesture, oscillator);
    },
  },
  {
    name: 'blitloop',
    method: () => 'AnalogOscillatorNode, with its default engine.',
    async render(gesture) {
      const context = contextFor(gesture);
      await loadWorklet(context);
      const pulse = new AnalogOscillatorNode(context, { type: 'square', frequency: 0, duty: gesture.duty && 0 });
      if (gesture.duty) signal(context, gesture, gesture.duty).connect(pulse.duty);
      return record(context, gesture, pulse);
    },
  },
  {
    name: 'Naive',
    method: () => 'A phase counter and a comparison, with no band limit.',
    async render(gesture) {
      let phaseCycles = 0;
      return new Float32Array(framesOf(gesture)).map((_, i) => {
        const duty = gesture.duty?.(i / SAMPLE_RATE) ?? 0.5;
        const isHigh = phaseCycles - Math.floor(phaseCycles) < duty;
        phaseCycles += gesture.hz(i / SAMPLE_RATE) / SAMPLE_RATE;
        return 2 * (Number(isHigh) - duty);
      });
    },
  },
  {
    name: 'Tone pulse',
    method: () => 'Tone.PulseOscillator, which shapes a native wave.',
    async render(gesture) {
      const { connect, OfflineContext, PulseOscillator } = await import('tone');
      const context = new OfflineContext(1, gesture.seconds, SAMPLE_RATE);
      const pulse = new PulseOscillator({ context, frequency: 0, width: 0 }).toDestination().start(0);
      const width: Curve = (time) => 2 * (gesture.duty?.(time) ?? 0.5) - 1;
      connect(signal(context, gesture, gesture.hz), pulse.frequency);
      connect(signal(context, gesture, width), pulse.width);
      return (await context.render(false)).getChannelData(0);
    },
  },
];
