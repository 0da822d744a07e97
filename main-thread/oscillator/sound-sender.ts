// Keeps a processor's wave and unison in step with a node's, and holds its custom wave in the store.
import type { SoundMessage, SoundSetup } from '../../worklet/protocol/messages.ts';
import type { Host } from '../context/host.ts';
import { openScope } from '../context/scope.ts';
import { storeOf, type WaveHandle } from '../context/waves/store.ts';
import { warnIfLate } from './late-wave.ts';
import type { NoteStarts } from './note-starts.ts';
import type { Sound } from './sound.ts';

export class SoundSender {
  /** Where changes go, once there is a processor to hear them. */
  send?: (message: SoundMessage) => void;
  sound: Sound;
  readonly #host: Host;
  readonly #starts: NoteStarts;
  #handle: WaveHandle | undefined;
  #hasEnded = false;

  constructor(host: Host, sound: Sound, starts: NoteStarts) {
    this.#host = host;
    this.#starts = starts;
    this.sound = sound;
    if (host.context.state === 'closed') return;
    openScope(host);
    this.#holdWave();
  }

  get setup(): SoundSetup {
    return { settings: this.sound.settings, waveId: this.#handle?.waveId };
  }

  /** A note is to begin then, so its tables may not be able to wait for the Worker. */
  needBy(seconds: number): void {
    const stored = this.#handle?.stored;
    stored?.job?.hurry(seconds);
    stored?.recovery?.then(() => stored === this.#handle?.stored && warnIfLate(this.#host.context, seconds));
  }

  /** `sound` comes from `changeSound`. */
  change(sound: Sound): void {
    const before = this.sound;
    const { type, unison } = sound.settings;
    this.sound = sound;
    if (this.#hasEnded || this.#host.context.state === 'closed') return;
    if (type !== before.settings.type || sound.wave !== before.wave) {
      const { waveId } = this.setup;
      this.#holdWave();
      if (waveId === undefined || waveId !== this.#handle?.waveId)
        this.send?.({ kind: 'wave', type, waveId: this.#handle?.waveId });
    }
    if (JSON.stringify(unison) !== JSON.stringify(before.settings.unison)) this.send?.({ kind: 'unison', unison });
  }

  /** Lets go of the wave, and of any later one. */
  end(): void {
    this.#hasEnded = true;
    this.#handle?.release();
    this.#handle = undefined;
  }

  #holdWave(): void {
    const [old, { wave }] = [this.#handle, this.sound];
    const handle = wave && storeOf(this.#host).handleFor(wave);
    this.#handle = handle;
    if (handle && handle.waveId !== old?.waveId) {
      // Where waves come faster than the Worker builds them, as from a knob, each would be outdated before it was heard.
      if (old?.stored.job?.isPending) handle.stored.job?.hurry();
      this.needBy(this.#starts.next);
    }
    old?.release();
  }
}
