// Plays programs on a given core, a block at a time, so that several can take turns.
import type { Core } from '../bridge/core.ts';
import { Oscillator } from '../bridge/oscillator.ts';
import { Synth } from '../bridge/synth.ts';
import { resolveSettings } from '../settings/oscillator.ts';
import { createControls } from '../settings/params.ts';
import { send, settingsOf } from './perform.ts';
import { type OscillatorProgram, PROGRAM_FRAMES, type Stretch, type SynthProgram } from './programs.ts';

export type Program = OscillatorProgram | SynthProgram;

/** As in Web Audio, a param that is still for a whole block has one value. */
function valuesOf(stretches: Stretch[], from: number, frames: number): Float32Array {
  const values = new Float32Array(frames).map((_, i) => {
    const { centre, depth, periodFrames } = stretches.findLast(({ frame }) => frame <= from + i);
    return centre + depth * Math.sin((2 * Math.PI * (from + i)) / periodFrames);
  });
  return values.every((value) => value === values[0]) ? values.subarray(0, 1) : values;
}

function openOscillator(core: Core, { rate, options }: OscillatorProgram) {
  const oscillator = new Oscillator(core, rate, resolveSettings(options));
  if (options.wavetable) oscillator.setWave('custom', options.wavetable);
  return {
    change({ part }) {
      if (!part) return oscillator.start(0.25);
      oscillator.setWave(part.type, part.wavetable);
      oscillator.setUnison(part.unison);
    },
    render: (values, outputs) => oscillator.render(createControls(values), outputs, 0, outputs[0].length),
    end: () => oscillator.end(),
  };
}

function openSynth(core: Core, { rate, patch, outputs, events }: SynthProgram) {
  const synth = new Synth(core, rate, settingsOf(patch), outputs);
  send(synth, events);
  return {
    change(change) {
      synth.configure(settingsOf(change.patch));
      synth.expectJumps();
    },
    render: (values, outputs) => synth.render(values, outputs),
    end: () => synth.end(),
  };
}

/** Yields after each block. Its result holds one side after the other. */
export function* playBlocks(core: Core, program: Program): Generator<void, Float32Array> {
  const { block, outputs, params, changes } = program;
  const player = 'patch' in program ? openSynth(core, program) : openOscillator(core, program);
  const samples = new Float32Array(outputs * PROGRAM_FRAMES);
  try {
    for (let from = 0; from < PROGRAM_FRAMES; from += block) {
      for (const change of changes) if (change.frame >= from && change.frame < from + block) player.change(change);
      const values = Object.entries(params).map(([name, stretches]) => [name, valuesOf(stretches, from, block)]);
      const starts = Array.from({ length: outputs }, (_, side) => side * PROGRAM_FRAMES + from);
      player.render(
        Object.fromEntries(values),
        starts.map((start) => samples.subarray(start, start + block)),
      );
      yield;
    }
  } finally {
    player.end();
  }
  return samples;
}

export function playProgram(core: Core, program: Program, betweenBlocks = () => {}): Float32Array {
  const blocks = playBlocks(core, program);
  for (;;) {
    const { done, value } = blocks.next();
    if (done) return value;
    betweenBlocks();
  }
}
