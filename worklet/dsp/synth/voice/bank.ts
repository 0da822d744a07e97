// A synth's voices, and the chunk that they render together.
import { OUTPUT } from '../../controls/ports.ts';
import { clear } from '../../loops/waves.ts';
import { type f64, type i32, max } from '../../math/types.ts';
import { Params } from './params.ts';
import { Patch } from './patch.ts';
import { Voice } from './voice.ts';

export class VoiceBank {
  readonly patch: Patch;
  readonly params: Params;
  readonly voices: Voice[] = [];
  /** Whether a note needs a new voice to be heard anew. */
  isPlucked: boolean = false;
  /** A bit for each param that brings all of its frames in the next chunk. */
  movingParams: i32 = 0;
  private frames: i32 = 0;
  /** The voices and the reach for which room has been made. */
  private reservedVoices: i32 = 0;
  private reservedFrames: i32 = 0;

  constructor(
    readonly sampleRate: f64,
    outputs: i32,
  ) {
    const patch = new Patch(sampleRate, outputs);
    this.patch = patch;
    this.params = new Params(patch.easeFrames);
  }

  /** The voices from this index on are free. */
  get busyCount(): i32 {
    return this.patch.busyCount;
  }

  /** Each note may have a stolen one fading out beside it. */
  setPolyphony(notes: i32): void {
    while (this.voices.length < 2 * notes) this.voices.push(new Voice(this.patch, this.voices.length));
  }

  /** Those that sound, and have not been stolen. */
  countNotes(): i32 {
    let notes = 0;
    for (let i = 0; i < this.busyCount; i++) if (!this.voices[i].isFree && !this.voices[i].isFading) notes++;
    return notes;
  }

  hasOscillatorsFor(notes: i32): boolean {
    const layers = this.patch.layers;
    for (let i = 0; i < layers.length; i++) {
      const pool = layers[i].pool;
      if (pool !== null && layers[i].isWanted && pool.notes < notes) return false;
    }
    return true;
  }

  firstFree(): i32 {
    let index = 0;
    while (!this.voices[index].isFree) index++;
    return index;
  }

  /** Sets an attack, a decay, a sustain or a release, numbered from 0, and the filter envelope's from 4. */
  setEnvelopeValue(index: i32, value: f64): void {
    const shape = this.patch.shapes[index >> 2];
    if ((index & 3) === 0) shape.attack = value;
    else if ((index & 3) === 1) shape.decay = value;
    else if ((index & 3) === 2) shape.sustain = value;
    else shape.release = value;
  }

  /** Call it between chunks, once the patch has changed. */
  followPatch(): void {
    const patch = this.patch;
    patch.routing.chooseSegments();
    patch.reachFrames = max(patch.reachFrames, this.layersReach);
    if (patch.reachFrames > this.reservedFrames || this.voices.length > this.reservedVoices) {
      this.reservedFrames = patch.reachFrames;
      this.reservedVoices = this.voices.length;
      this.params.reserve(patch.reachFrames);
      for (let i = 0; i < this.voices.length; i++) this.voices[i].sources.reserve();
    }
    const mayHaveLadder = patch.filter.wanted.isLadder || this.voices[0].output.ladders.length > 0;
    for (let i = 0; mayHaveLadder && i < this.voices.length; i++) patch.filter.reserve(this.voices[i].output);
    const widens = this.isStereo && !patch.mixer.isStereo;
    for (let i = 0; i < patch.busyCount; i++) {
      this.voices[i].followPatch();
      if (widens) this.voices[i].output.widen();
    }
    if (widens) patch.mixer.isStereo = true;
  }

  private get isStereo(): boolean {
    return this.patch.layers[0].isStereo || this.patch.layers[1].isStereo;
  }

  private get layersReach(): i32 {
    const layers = this.patch.layers;
    return max(layers[0].reachFrames, max(layers[1].reachFrames, layers[2].reachFrames));
  }

  /** A chunk in which no voice sounds. A change then takes no time. */
  rest(frames: i32): void {
    const patch = this.patch;
    for (let i = 0; i < patch.layers.length; i++) patch.layers[i].rest();
    patch.reachFrames = this.layersReach;
    patch.mixer.isStereo = this.isStereo;
    patch.filter.leap();
    patch.noiseColor.glide(0);
    this.params.reset();
    this.clearOutput(frames);
    this.advanceLfos(frames);
  }

  beginChunk(frames: i32): void {
    const patch = this.patch;
    if (patch.busyCount === 0) this.rest(0);
    this.frames = frames;
    for (let i = 0; i < patch.layers.length; i++) patch.layers[i].beginChunk();
    if (patch.filter.advance(frames)) {
      for (let i = 0; i < patch.busyCount; i++) this.voices[i].output.clearStates(patch.filter.chain);
    }
    patch.noiseColor.glide(frames);
    this.params.read(this.movingParams, frames, patch.reachFrames);
    this.clearOutput(frames);
  }

  finishChunk(): void {
    const patch = this.patch;
    let busyCount = 0;
    for (let i = 0; i < patch.busyCount; i++) {
      if (!this.voices[i].isFree) busyCount = i + 1;
      this.voices[i].finishChunk(this.frames);
    }
    patch.mixer.flush();
    patch.busyCount = busyCount;
    this.advanceLfos(this.frames);
  }

  private clearOutput(frames: i32): void {
    for (let side = 0; side < this.patch.mixer.outputs; side++) clear(OUTPUT.side(side), frames);
  }

  private advanceLfos(frames: i32): void {
    const lfos = this.patch.routing.lfos;
    for (let i = 0; i < lfos.length; i++) lfos[i].advance(frames);
  }
}
