// Plays the keyboard by MIDI 1.0 messages, and by MPE 1.0's where that is on.
import { Controller, Field, Status, startsNote } from '../../core/note-events.ts';
import { Touch } from '../voice/voice.ts';
import { CHANNELS } from './channels.ts';
import type { Keyboard } from './keyboard.ts';
import { FROM_MIDI, Key } from './keys.ts';

/** The registered parameters that are known, and the number that stands for none. */
const BEND_RANGE = 0;
const ZONE = 6;
const NO_PARAMETER = 0x3fff;
const CENTRE = 8192;

export class MidiParser {
  private readonly keyboard: Keyboard;
  private readonly event: Float64Array;

  constructor(keyboard: Keyboard) {
    this.keyboard = keyboard;
    this.event = keyboard.schedule.event;
  }

  /** Acts on the schedule's event. */
  handle(): void {
    const { keyboard, event } = this;
    const status = event[Field.note] | 0;
    const data = event[Field.value] | 0;
    const index = status & 15;
    const first = data >> 7;
    const second = data & 127;
    const kind = status & 0xf0;
    const channel = keyboard.channels.all[index];
    event[Field.value] = (kind === Status.channelPressure ? first : second) / 127;
    if (kind === Status.controller) this.control(index, first, second);
    else if (kind === Status.channelPressure) this.touch(index, Touch.pressure);
    else if (kind === Status.pitchWheel) {
      channel.position = (128 * second + first - CENTRE) / CENTRE;
      this.bend(index);
    } else if (kind <= Status.keyPressure) this.playKey(keyboard.keys.onChannel(index, first), status, data);
  }

  private playKey(key: number, status: number, data: number): void {
    const { keyboard, event } = this;
    const { rows } = keyboard.keys;
    const frame = Math.ceil(event[Field.frame]);
    if (startsNote(status, data)) {
      event[Field.note] = data >> 7;
      event[Field.id] = FROM_MIDI;
      const pressed = keyboard.press(status & 15, key);
      if (key >= 0) rows[pressed + Key.repeatFrame] = frame;
    } else if (key < 0) return;
    else if ((status & 0xf0) === Status.keyPressure) keyboard.touchKey(key, Touch.pressure);
    // It was meant for a note that has since been stopped.
    else if (event[Field.serial] < keyboard.clearSerial && keyboard.clearSerial < rows[key + Key.serial]) return;
    // Files often end a note just after they repeat it.
    else if (rows[key + Key.repeatFrame] === frame) rows[key + Key.repeatFrame] = -1;
    else keyboard.letGo(key);
  }

  private bend(index: number): void {
    const channel = this.keyboard.channels.all[index];
    channel.bend();
    this.event[Field.value] = channel.touch[Touch.bend];
    this.touch(index, Touch.bend);
  }

  /** On a member channel, the event's value belongs to the keys that are down there, and to the next. */
  private touch(index: number, touch: Touch): void {
    const { keyboard } = this;
    const { keys, channels } = keyboard;
    channels.all[index].touch[touch] = this.event[Field.value];
    if (!channels.isMember(index)) keyboard.renew();
    else
      for (let key = 0; key < keys.end; key += Key.size)
        if (keys.channelOf(key) === index) keyboard.touchKey(key, touch);
  }

  private control(index: number, number: number, value: number): void {
    const { keyboard } = this;
    const channel = keyboard.channels.all[index];
    if (number === Controller.timbre) this.touch(index, Touch.timbre);
    else if (number === Controller.wheel) this.touch(channel.master, Touch.wheel);
    else if (number === Controller.sustain) {
      keyboard.channels.masterOf(index).isSustaining = value >= 64;
      keyboard.renew();
    } else if (number === Controller.sostenuto) this.catchKeys(channel.master, value >= 64);
    else if (number === Controller.registeredCoarse) channel.parameter = (value << 7) | (channel.parameter & 127);
    else if (number === Controller.registeredFine) channel.parameter = (channel.parameter & ~127) | value;
    else if (number === Controller.otherCoarse || number === Controller.otherFine) channel.parameter = NO_PARAMETER;
    else if (number === Controller.dataCoarse || number === Controller.dataFine) this.enterData(index, number, value);
    else if (number === Controller.reset) this.reset(index);
    else if (number === Controller.allNotesOff || number === Controller.allSoundOff)
      this.endNotes(index, number === Controller.allSoundOff);
  }

  /** The sostenuto holds the keys that are down as it is pressed. */
  private catchKeys(master: number, isDown: boolean): void {
    const { keys, channels, voices } = this.keyboard;
    for (let key = 0; isDown && !channels.all[master].isCatching && key < keys.end; key += Key.size) {
      if (keys.voiceOf(key) >= 0 && channels.reaches(master, keys.channelOf(key)))
        voices[keys.voiceOf(key)].isCaught = true;
    }
    channels.all[master].isCatching = isDown;
    this.keyboard.renew();
  }

  /** All the members of a zone have one bend range. */
  private enterData(index: number, number: number, value: number): void {
    const { channels } = this.keyboard;
    const { parameter, master, range } = channels.all[index];
    const isCoarse = number === Controller.dataCoarse;
    if (parameter === ZONE && isCoarse && channels.isMpe && (index === 0 || index === CHANNELS - 1)) {
      channels.setZone(index, value);
      this.keyboard.renew();
    }
    for (let i = 0; parameter === BEND_RANGE && i < CHANNELS; i++) {
      if (master === index ? i !== index : i === master || channels.all[i].master !== master) continue;
      channels.all[i].range = isCoarse ? value : Math.floor(range) + Math.min(99, value) / 100;
      this.bend(i);
    }
  }

  /** As the specification's RP-015 has it, the bend range and the timbre stay. */
  private reset(sender: number): void {
    const { keyboard } = this;
    const { keys, channels } = keyboard;
    for (let i = 0; i < CHANNELS; i++) {
      if (!channels.reaches(sender, i)) continue;
      const channel = channels.all[i];
      channel.position = 0;
      channel.isSustaining = false;
      channel.isCatching = false;
      channel.parameter = NO_PARAMETER;
      channel.touch[Touch.wheel] = 0;
      channel.touch[Touch.pressure] = 0;
      this.bend(i);
    }
    this.event[Field.value] = 0;
    for (let key = 0; key < keys.end; key += Key.size)
      if (channels.reaches(sender, keys.channelOf(key))) keyboard.touchKey(key, Touch.pressure);
  }

  /** "All notes off" only lifts the keys, and so leaves to the pedals what they hold. */
  private endNotes(sender: number, isAtOnce: boolean): void {
    const { keyboard } = this;
    const { keys, channels } = keyboard;
    if (isAtOnce) keyboard.endVoices(sender, true);
    // The oldest go first, so that a mono voice returns to none of them.
    for (let key = 0; key < keys.end; ) {
      if (channels.reaches(sender, keys.channelOf(key))) keyboard.letGo(key);
      else key += Key.size;
    }
  }
}
