// The wavetables that one plugin may play. The context's store builds them off the audio thread, and keeps each for as
// long as its handle is held here.
import { PARAMETERS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { playsTable, waveOf } from '../../worklet/settings/patch/wavetable.ts';
import { nativeHost } from '../context/host.ts';
import { offlineHooks } from '../context/offline.ts';
import { storeOf, type WaveHandle } from '../context/waves/store.ts';

const CHOICES = PARAMETERS.wavetable.choices;
/** A note may play a table until the next has been built, and then fades across. */
const LINGER_MILLISECONDS = 1000;

export class TableShelf {
  readonly #context: BaseAudioContext;
  readonly #tell: (waveIds: (string | undefined)[]) => void;
  #handles = new Map<object, WaveHandle>();
  #told = '';
  #isOpen = true;

  /** `tell` gets the id for each choice of `wavetable`, whenever those change. */
  constructor(context: BaseAudioContext, tell: (waveIds: (string | undefined)[]) => void) {
    this.#context = context;
    this.#tell = tell;
  }

  /**
   * Automation and program changes reach the audio thread first. Live, the page hears of them and then has the table
   * built. Offline it sees only to the file, and the processor to the others.
   */
  follow(patch: Patch): void {
    const context = this.#context;
    if (!this.#isOpen || context.state === 'closed') return;
    const { file } = patch;
    const isLive = !offlineHooks(context);
    const needsChosen = isLive && playsTable(patch);
    if (!file && !needsChosen && this.#handles.size === 0) return;
    const handles = new Map<object, WaveHandle>();
    const waveIds = CHOICES.map((wavetable) => {
      const wave = waveOf({ wavetable, file });
      const isWanted = wave === file?.wave || (needsChosen && wavetable === patch.wavetable);
      const handle = this.#handles.get(wave) ?? (isWanted ? storeOf(nativeHost(context)).handleFor(wave) : undefined);
      if (handle) handles.set(wave, handle);
      return handle?.waveId;
    });
    for (const [wave, handle] of this.#handles) if (!handles.has(wave)) this.#retire(handle);
    this.#handles = handles;
    if (String(waveIds) !== this.#told) this.#tell(waveIds);
    this.#told = String(waveIds);
  }

  #retire(handle: WaveHandle): void {
    setTimeout(() => {
      const isBuilding = [...this.#handles.values()].some(({ stored }) => stored.job?.isPending);
      if (isBuilding && this.#context.state !== 'closed') this.#retire(handle);
      else handle.release();
    }, LINGER_MILLISECONDS);
  }

  clear(): void {
    this.#isOpen = false;
    for (const handle of this.#handles.values()) handle.release();
    this.#handles.clear();
  }
}
