// One instance of the core, which any number of oscillators and synths share: its ports, and the life of its objects.
import { CHUNK_FRAMES, MAX_PARAMS } from '../dsp/limits.ts';
import type { Handle } from './handles.ts';
import type { Heap } from './heap.ts';

/** A collection visits every object, so it waits until so many small things, or one large one, have been let go. */
export const LARGE = 32;
const MAX_COPIES = 64;
/** Room for the largest wavetable, and half as much again. */
const MAX_COPIED_BYTES = 96 * 2 ** 20;
const NOTHING = new Float32Array(0);

export class Core {
  private openHeap: Heap | undefined;
  private litter = 0;
  /** The tables that have been copied in, by their originals. The one that was used last is last. */
  private readonly copies = new Map<object, { handle: Handle; bytes: number }>();
  /** The size of the custom waves among them. */
  copiedBytes = 0;
  /** The tables that exist only in the core, by what stands for them. */
  private readonly adopted = new Map<object, Handle>();
  private params: Float32Array = NOTHING;
  private readonly sides: Float32Array[] = [NOTHING, NOTHING];

  constructor(heap: Heap) {
    this.openHeap = heap;
  }

  get heap(): Heap {
    if (!this.openHeap) throw new Error('Its context has finished.');
    return this.openHeap;
  }

  /** Keeps an object until it is dropped. */
  keep<Kept extends Handle>(object: Kept): Kept {
    this.heap.pin(object);
    return object;
  }

  drop(object: Handle, weight = 1): void {
    this.openHeap?.unpin(object);
    this.addLitter(weight);
  }

  addLitter(weight: number): void {
    this.litter += weight;
  }

  /** Call it before making things, and while holding no handle that has not been kept. Tells whether it collected. */
  tidy(): boolean {
    if (this.litter < LARGE) return false;
    this.litter = 0;
    this.heap.collect();
    return true;
  }

  /** All who play a table share one copy. It lives for as long as any of them, even once it is forgotten here. */
  copyOf<Original extends object, Copy extends Handle>(
    table: Original,
    copy: (heap: Heap, table: Original) => Copy,
    bytes = 0,
  ): Copy {
    const { copies } = this;
    const adopted = this.adopted.get(table);
    if (adopted) return adopted as Copy;
    const known = copies.get(table);
    const entry = known ?? { handle: this.keep(copy(this.heap, table)), bytes };
    if (!known) this.copiedBytes += bytes;
    copies.delete(table);
    copies.set(table, entry);
    for (const [oldest, { bytes: size }] of copies) {
      const isTooMuch = copies.size > MAX_COPIES || (size > 0 && this.copiedBytes > MAX_COPIED_BYTES);
      if (isTooMuch && oldest !== table) this.forget(oldest);
    }
    return entry.handle as Copy;
  }

  /** Makes an object of the core's the copy of a table, until that is forgotten. */
  adopt(table: object, handle: Handle): void {
    this.adopted.set(table, this.keep(handle));
  }

  forget(table: object): void {
    const copy = this.copies.get(table);
    const handle = copy?.handle ?? this.adopted.get(table);
    if (handle) this.drop(handle, LARGE);
    this.copiedBytes -= copy?.bytes ?? 0;
    this.copies.delete(table);
    this.adopted.delete(table);
  }

  /** Hands over a chunk of a param, which is 0 if it has no values. Returns the param's bit if it may be moving. */
  writeParam(index: number, values: Float32Array, from: number, frames: number): number {
    if (this.params.length === 0) this.viewPorts();
    const { params } = this;
    const at = index * CHUNK_FRAMES;
    if (values.length <= 1) {
      params[at] = values.length === 1 ? values[0] : 0;
      return 0;
    }
    if (from === 0 && values.length === frames) params.set(values, at);
    else for (let i = 0; i < frames; i++) params[at + i] = values[from + i];
    return 1 << index;
  }

  /** Fetches the chunk that was just rendered. */
  readOutput(outputs: readonly Float32Array[], from: number, frames: number): void {
    for (let side = 0; side < outputs.length && side < 2; side++) {
      const output = outputs[side];
      const wave = this.sides[side];
      if (frames === CHUNK_FRAMES && from + frames <= output.length) output.set(wave, from);
      else for (let i = 0; i < frames; i++) output[from + i] = wave[i];
    }
  }

  /** Gives the memory back, even if nodes still hold this. None of them may render again. */
  close(): void {
    this.openHeap = undefined;
    this.copies.clear();
    this.adopted.clear();
    this.params = NOTHING;
    this.sides.fill(NOTHING);
  }

  /** When a memory grows, its views become empty. */
  private viewPorts(): void {
    const { heap } = this;
    this.params = heap.floats(heap.calls.paramPort(), MAX_PARAMS * CHUNK_FRAMES);
    for (const side of [0, 1]) this.sides[side] = heap.floats(heap.calls.outputPort(side), CHUNK_FRAMES);
  }
}
