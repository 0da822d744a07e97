// Keeps a processor's wave and unison in step with a node's, and holds its custom wave in the store.
import type { SoundMessage, SoundSetup } from '../../worklet/protocol/messages.ts';
import type { Host } from '../context/host.ts';
import { openScope } from '../context/scope.ts';
import { storeOf, type WaveHandle } from '../context/waves/store.ts';
import { warnIfLate } from './late-wave.ts';
import type { Sound } from './sound.ts';

/** This early in a note, a new wave is meant for its attack. */
const ONSET_SECONDS = 0.05;

export class SoundSender {
  /** Where changes go, once there is a processor to hear them. */
  send?: (message: SoundMessage) => void;
  sound: Sound;
  readonly #host: Host;
  #handle: WaveHandle | undefined;
  /** When the note begins, on the context's clock. */
  #startTime: number | undefined;

  constructor(host: Host, sound: Sound) {
    this.#host = host;
    this.sound = sound;
    if (host.context.state === 'closed') return;
    openScope(host);
    this.#handle = sound.wave && storeOf(host).handleFor(sound.wave);
    this.#handle?.job?.finish();
  }

  get setup(): SoundSetup {
    return { settings: this.sound.settings, waveId: this.#handle?.waveId };
  }

  /** A note is to begin then, so its tables cannot wait for the Worker. */
  startAt(seconds: number): void {
    this.#startTime = Math.max(seconds, this.#host.context.currentTime);
    this.#handle?.job?.finish();
    this.#watchRecovery();
  }

  #watchRecovery(): void {
    const [handle, startTime] = [this.#handle, this.#startTime];
    if (startTime === undefined) return;
    handle?.recovery?.then(() => handle === this.#handle && warnIfLate(this.#host.context, startTime));
  }

  /** `sound` comes from `changeSound`. An owner that calls `startAt` `canWait` for large tables to be built off the page. */
  change(sound: Sound, canWait = false): void {
    const before = this.sound;
    const { type, unison } = sound.settings;
    this.sound = sound;
    if (this.#host.context.state === 'closed') return;
    if (type !== before.settings.type || sound.wave !== before.wave) {
      this.#handle = sound.wave && storeOf(this.#host).handleFor(sound.wave);
      const isAboutToSound =
        this.#startTime !== undefined && this.#host.context.currentTime < this.#startTime + ONSET_SECONDS;
      if (!canWait || isAboutToSound) this.#handle?.job?.finish();
      if (isAboutToSound) this.#watchRecovery();
      this.send?.({ kind: 'wave', type, waveId: this.#handle?.waveId });
    }
    if (JSON.stringify(unison) !== JSON.stringify(before.settings.unison)) this.send?.({ kind: 'unison', unison });
  }
}
