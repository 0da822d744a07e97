// Plays a note on each of the other engines, into nothing, as the plugin is made. Compiling them and making the string's
// noise would otherwise fall in the block of a first switch.
import { type Core, LARGE } from '../bridge/core.ts';
import { PatchPlayer } from '../bridge/patch-player.ts';
import { CHUNK_FRAMES } from '../dsp/limits.ts';
import { NOTE_ON } from '../dsp/synth/notes/events.ts';
import { DEFAULT_PATCH, numbersOf, type Patch } from '../settings/patch/parameters.ts';

/** Room for the delay loops of two patches with unison. Growing to it later would make V8 collect, for 3 to 5 ms. */
const ROOM_BYTES = 80 << 20;
const CHANGES: Partial<Patch>[] = [
  { engine: 'delay-loop' },
  { engine: 'delay-loop', excitation: 'noise', stringDecay: 1 },
  { engine: 'sincm' },
  { engine: 'dsf' },
  { engine: 'additive' },
  { engine: 'waveguide' },
];

export function warmUpEngines(core: Core): void {
  const outputs = [new Float32Array(2 * CHUNK_FRAMES)];
  for (const change of CHANGES) {
    const player = new PatchPlayer(core, sampleRate, numbersOf({ ...DEFAULT_PATCH, ...change, polyphony: 1 }));
    player.synth.addEvent(0, NOTE_ON, 72, 1, 0);
    player.render(outputs);
    player.synth.end();
  }
  if (core.heap.isSimd) core.heap.calls.makeRoom(ROOM_BYTES);
  core.addLitter(LARGE);
  core.tidy();
}
