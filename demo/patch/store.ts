// Holds the patch that the whole page shows and its history, and tells the parts when it changes.
import { PARAMETER_IDS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { NEW_PATCH } from '../../worklet/settings/patch/presets.ts';

/** A filtered saw. It settles quickly into a periodic wave, which has an alias level, and it uses all three graphs. */
export const FIRST_PATCH: Patch = {
  ...NEW_PATCH,
  filter: 'lowpass',
  cutoff: 1500,
  resonance: 2,
  octaves: 2,
  keyTracking: 0.5,
  filterDecay: 0.3,
  filterSustain: 0.4,
  decay: 0.3,
  sustain: 0.7,
  release: 0.3,
};

const MOST_STEPS = 200;
/** Changes of one control that follow each other this closely are one step. */
const GESTURE_MS = 700;

export class PatchStore {
  patch = FIRST_PATCH;
  readonly #watchers: ((patch: Patch) => void)[] = [];
  readonly #past: Patch[] = [];
  readonly #origins = new WeakMap<Patch, Patch>();
  #future: Patch[] = [];
  #gesture = { ids: '', time: 0 };

  /** The patch that was chosen or opened, of which this one is an edit. */
  get origin(): Patch {
    return this.#origins.get(this.patch) ?? this.patch;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** `time` is given for an edit by hand, and `control` where one control moves several parameters. */
  change(patch: Patch, time?: number, control?: string): void {
    const changed = PARAMETER_IDS.filter((id) => patch[id] !== this.patch[id]).join();
    if (changed === '' && (['table', 'file', 'scale'] as const).every((key) => patch[key] === this.patch[key])) return;
    const ids = control ?? changed;
    const goesOn =
      time !== undefined && ids !== '' && ids === this.#gesture.ids && time - this.#gesture.time < GESTURE_MS;
    if (!goesOn && this.#past.push(this.patch) > MOST_STEPS) this.#past.shift();
    this.#future = [];
    if (time !== undefined) this.#origins.set(patch, this.origin);
    this.#show(patch);
    if (time !== undefined) this.#gesture = { ids, time };
  }

  undo(): void {
    this.#step(this.#past, this.#future);
  }

  redo(): void {
    this.#step(this.#future, this.#past);
  }

  #step(from: Patch[], to: Patch[]): void {
    const patch = from.pop();
    if (!patch) return;
    to.push(this.patch);
    this.#show(patch);
  }

  #show(patch: Patch): void {
    this.patch = patch;
    this.#gesture = { ids: '', time: 0 };
    for (const watcher of this.#watchers) watcher(patch);
  }

  /** Calls `watcher` now, and after every change. */
  watch(watcher: (patch: Patch) => void): void {
    this.#watchers.push(watcher);
    watcher(this.patch);
  }
}
