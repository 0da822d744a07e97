// The records that one node holds in the memory. They go back to a pool when it ends.
import { generation, growMemory } from './index.ts';
import { RECORDS } from './layout.ts';
import { f64 } from './memory.ts';

/** The records that have come back, by size, and where the memory that was never lent begins. */
let pool = { generation, free: new Map<number, number[]>(), end: RECORDS };

/** What the portable code's calls into the script are meant for, by the place of its record. */
export const owners = new Map<number, object>();

export class Lease {
  private readonly generation = generation;
  private readonly records: [at: number, size: number][] = [];

  /** A record of so many doubles, all zero. */
  take(doubles: number, owner?: object): number {
    if (pool.generation !== generation) {
      pool = { generation, free: new Map(), end: RECORDS };
      owners.clear();
    }
    const size = doubles + (doubles & 1);
    let at = pool.free.get(size)?.pop();
    if (at === undefined) {
      growMemory(pool.end + size);
      at = pool.end;
      pool.end += size;
    }
    this.records.push([at, size]);
    if (owner) owners.set(at, owner);
    return at;
  }

  end(): void {
    for (const [at, size] of this.generation === generation ? this.records.splice(0) : []) {
      f64.fill(0, at, at + size);
      owners.delete(at);
      if (pool.free.get(size)?.push(at) === undefined) pool.free.set(size, [at]);
    }
  }
}
