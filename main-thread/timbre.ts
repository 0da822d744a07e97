// Keeps a processor's wave and unison in step with a node's, and holds its custom wave in the store.
import type { TimbreMessage, TimbreSetup } from '../worklet/messages.ts';
import type { Host } from './host.ts';
import type { Sound } from './sound.ts';
import { storeOf, type WaveHandle } from './waves/store.ts';

export class Timbre {
  /** Where changes go, once there is a processor to hear them. */
  send?: (message: TimbreMessage) => void;
  sound: Sound;
  readonly #host: Host;
  #handle: WaveHandle | undefined;

  constructor(host: Host, sound: Sound) {
    this.#host = host;
    this.sound = sound;
    if (host.context.state !== 'closed') this.#handle = sound.wave && storeOf(host).handleFor(sound.wave);
  }

  get setup(): TimbreSetup {
    return { settings: this.sound.settings, waveId: this.#handle?.waveId };
  }

  /** `sound` comes from `changeSound`. */
  change(sound: Sound): void {
    const before = this.sound;
    const { type, unison } = sound.settings;
    this.sound = sound;
    if (this.#host.context.state === 'closed') return;
    if (type !== before.settings.type || sound.wave !== before.wave) {
      this.#handle = sound.wave && storeOf(this.#host).handleFor(sound.wave);
      this.send?.({ kind: 'wave', type, waveId: this.#handle?.waveId });
    }
    if (JSON.stringify(unison) !== JSON.stringify(before.settings.unison)) this.send?.({ kind: 'unison', unison });
  }
}
