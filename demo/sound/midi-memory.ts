// The MIDI messages that still hold: for the displays, and to bring a new synth node up to date.

const [NOTE_OFF, NOTE_ON, CONTROLLER, PITCH_WHEEL] = [0x80, 0x90, 0xb0, 0xe0];
const [ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF] = [120, 121, 123];
/** The wheel, the pedals and the timbre. */
const KEPT_CONTROLLERS = [1, 64, 66, 74];

export class MidiMemory {
  messages: number[][] = [];

  get notes(): number[] {
    return this.messages.filter(([status]) => (status & 0xf0) === NOTE_ON).map(([, note]) => note);
  }

  get isBent(): boolean {
    return this.messages.some(
      ([status, fine, coarse]) => (status & 0xf0) === PITCH_WHEEL && (fine !== 0 || coarse !== 64),
    );
  }

  /** Tells whether the keys that are down may have changed. */
  add(bytes: ArrayLike<number>): boolean {
    const [status, first, second] = Array.from(bytes);
    const [kind, channel] = [status & 0xf0, status & 15];
    const isKey = kind === NOTE_ON || kind === NOTE_OFF;
    const endsKeys = kind === CONTROLLER && (first === ALL_SOUND_OFF || first === ALL_NOTES_OFF);
    const replaces = ([other, number]: number[]) => {
      if ((other & 0xf0) === NOTE_ON) return endsKeys || (isKey && number === first);
      return (
        (kind === CONTROLLER && first === RESET_CONTROLLERS) ||
        (other === status && (kind === PITCH_WHEEL || number === first))
      );
    };
    this.messages = this.messages.filter((message) => (message[0] & 15) !== channel || !replaces(message));
    if (
      kind === PITCH_WHEEL ||
      (kind === NOTE_ON && second > 0) ||
      (kind === CONTROLLER && KEPT_CONTROLLERS.includes(first))
    )
      this.messages.push([status, first, second]);
    return isKey || endsKeys;
  }
}
