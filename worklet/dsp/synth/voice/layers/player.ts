// One way to play a layer for all voices, with the records that it needs.
import { Lease } from '../../../simd/lease.ts';
import { PLAYER_SIZE } from '../records.ts';

export abstract class LayerPlayer {
  readonly lease = new Lease();
  readonly at: number = this.lease.take(PLAYER_SIZE, this);
  /** What it was built for, and the same of its modulator, which is empty without one. */
  readonly build: string;
  readonly modulatorBuild: string;

  constructor(build: string, modulatorBuild: string) {
    this.build = build;
    this.modulatorBuild = modulatorBuild;
  }

  /** Makes room for so many voices. */
  abstract grow(count: number): void;
  /** Takes up the settings that are wanted, at once. */
  abstract leap(): void;
}
