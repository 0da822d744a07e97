// Where the loops of one node get their lines. A synth with unison has thousands. As arrays of their own, 256 MB of them
// took 600 ms in WebKit, 200 in Firefox and 25 in Chromium. In slabs of 32 MB they took under 10 in each, as the system
// then lends a page only when it is touched.

const SLAB_DOUBLES = 2 ** 22;
/** A node that needs no more than this gets no slab. */
const LOOSE_DOUBLES = 2 ** 18;

export class LineMemory {
  private rest = new Float64Array(0);
  private taken = 0;

  take(size: number): Float64Array {
    this.taken += size;
    if (this.taken <= LOOSE_DOUBLES) return new Float64Array(size);
    const slab = this.rest.length < size ? new Float64Array(Math.max(size, SLAB_DOUBLES)) : this.rest;
    this.rest = slab.subarray(size);
    return slab.subarray(0, size);
  }
}
