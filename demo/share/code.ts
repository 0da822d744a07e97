// A patch as a module for plain Web Audio.
import { gainOf } from '../../worklet/settings/patch/live-options.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { formulaOf } from '../../worklet/settings/patch/wavetable.ts';
import { synthOptions } from '../patch/options.ts';
import { PHRASE, VELOCITY } from '../patch/phrase.ts';
import { literal, tableCode } from './print.ts';

export function codeFor(patch: Patch): string {
  const options = literal(synthOptions(patch));
  const hasTable = options?.includes('periodicWave: wavetable');
  const reader = hasTable && !formulaOf(patch) ? ', readWavetable' : '';
  const gain = Number(gainOf(patch.output).toPrecision(4));
  const fader = gain === 1 ? '' : `.connect(new GainNode(context, { gain: ${gain} }))`;
  return `import { AnalogSynthNode, loadWorklet${reader} } from 'blitloop';

${hasTable ? `${tableCode(patch)}\n` : ''}const options = ${options};

// Call this from a click or a key press.
export async function play(context = new AudioContext()) {
  await loadWorklet(context);
  const synth = new AnalogSynthNode(context, options);
  synth${fader}.connect(context.destination);
  const now = context.currentTime;
  for (const [note, start, length] of ${literal(PHRASE)}) {
    synth.noteOn(note, ${VELOCITY}, now + start).off(now + start + length);
  }
}
`;
}
