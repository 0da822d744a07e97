// Plays MIDI 1.0 messages, and those of MPE 1.0 in its zones.
import { f64, i32, min } from '../../math/types.ts';
import { TouchPart } from '../voice/touch.ts';
import { CENTRE, CHANNELS, type Channels, LOWER_MASTER, NO_PARAMETER, UPPER_MASTER } from './channels.ts';
import { Controller, endsNote, type NoteEvent, Status, startsNote } from './events.ts';
import { EVERY_CHANNEL, type Keyboard } from './keyboard.ts';
import { FROM_MIDI, type Keys } from './keys.ts';

/** The registered parameters that are known. */
const BEND_RANGE = 0;
const FINE_TUNING = 1;
const COARSE_TUNING = 2;
const ZONE = 6;

/** A data byte as a number from 0 to 1. */
function toUnit(byte: i32): f64 {
  return f64(byte) / 127;
}

/** 64 is the centre, and both 0 and 1 are hard left. */
function toPan(byte: i32): f64 {
  return Math.max(-1, f64(byte - 64) / 63);
}

export class MidiHandler {
  private readonly keys: Keys;
  private readonly channels: Channels;

  constructor(private readonly keyboard: Keyboard) {
    this.keys = keyboard.keys;
    this.channels = keyboard.channels;
  }

  handle(event: NoteEvent): void {
    const status = i32(event.note);
    const data = i32(event.value);
    const kind = status & 0xf0;
    const channel = status & 15;
    const first = data >> 7;
    const second = data & 127;
    if (startsNote(status, data)) this.noteOn(event, channel, first, toUnit(second));
    else if (endsNote(status, data)) this.noteOff(event, channel, first);
    else if (kind === Status.controller) this.control(channel, first, second);
    else if (kind === Status.channelPressure) this.touch(channel, TouchPart.pressure, toUnit(first));
    else if (kind === Status.keyPressure) {
      const key = this.keys.fromMidi(channel, first);
      if (key !== null) this.keyboard.touchKey(key, TouchPart.pressure, toUnit(second));
    } else if (kind === Status.pitchWheel) {
      this.channels.at(channel).pitchWheel = f64(128 * second + first - CENTRE) / CENTRE;
      this.updateBend(channel);
    } else if (status === Status.reset) this.resetSystem(event);
  }

  private noteOn(event: NoteEvent, channel: i32, note: i32, velocity: f64): void {
    const repeated = this.keys.fromMidi(channel, note);
    const frame = Math.ceil(event.frame);
    const followsEarlier = repeated !== null && (repeated.strikeFrame !== frame || repeated.repeatFrame === frame);
    const key = this.keyboard.press(note, velocity, FROM_MIDI, channel, event.serial, repeated);
    key.strikeFrame = frame;
    if (followsEarlier) key.repeatFrame = frame;
  }

  private noteOff(event: NoteEvent, channel: i32, note: i32): void {
    const key = this.keys.fromMidi(channel, note);
    if (key === null) return;
    // A note-off that was sent before an `allNotesOff` is not meant for a key that was sent after it.
    const stopSerial = this.keyboard.stopSerial;
    if (event.serial < stopSerial && stopSerial < key.serial) return;
    // Files often repeat a note and end the earlier one in the same frame, in that order.
    if (key.repeatFrame === Math.ceil(event.frame)) key.repeatFrame = -1;
    else this.keyboard.lift(key);
  }

  private updateBend(channel: i32): void {
    this.touch(channel, TouchPart.bend, this.channels.at(channel).bend);
  }

  /** On a member of a zone, the value belongs to the keys that are down there, and not to voices in their release. */
  private touch(channel: i32, part: TouchPart, value: f64): void {
    this.channels.at(channel).touch.set(part, value);
    if (this.channels.isMember(channel)) this.touchKeys(channel, part, value);
    else this.keyboard.updateVoices();
  }

  private touchKeys(sender: i32, part: TouchPart, value: f64): void {
    for (let i = 0; i < this.keys.count; i++) {
      const key = this.keys.at(i);
      if (this.channels.reaches(sender, key.channel)) this.keyboard.touchKey(key, part, value);
    }
  }

  private control(channel: i32, controller: i32, value: i32): void {
    const state = this.channels.at(channel);
    if (controller === Controller.timbre) this.touch(channel, TouchPart.timbre, toUnit(value));
    else if (controller === Controller.wheel) this.touch(state.master, TouchPart.wheel, toUnit(value));
    else if (controller === Controller.volume || controller === Controller.expression) {
      if (controller === Controller.volume) state.volume = toUnit(value);
      else state.expression = toUnit(value);
      this.touch(channel, TouchPart.gain, state.gain);
    } else if (controller === Controller.pan) this.touch(channel, TouchPart.pan, toPan(value));
    else if (controller === Controller.sustain) this.moveSustain(state.master, value >= 64);
    else if (controller === Controller.sostenuto) this.moveSostenuto(state.master, value >= 64);
    else if (controller === Controller.registeredCoarse) state.parameter = (value << 7) | (state.parameter & 127);
    else if (controller === Controller.registeredFine) state.parameter = (state.parameter & ~127) | value;
    else if (controller === Controller.otherCoarse || controller === Controller.otherFine)
      state.parameter = NO_PARAMETER;
    else if (controller === Controller.dataCoarse || controller === Controller.dataFine)
      this.enterData(channel, controller === Controller.dataCoarse, value);
    else if (controller === Controller.reset) this.resetControllers(channel);
    else if (controller >= Controller.allNotesOff || controller === Controller.allSoundOff)
      this.endNotes(channel, controller === Controller.allSoundOff);
  }

  private moveSustain(master: i32, isDown: boolean): void {
    this.channels.at(master).isSustainDown = isDown;
    this.keyboard.updateVoices();
  }

  /** The sostenuto holds the keys that are down as it is pressed. */
  private moveSostenuto(master: i32, isDown: boolean): void {
    const state = this.channels.at(master);
    if (isDown && !state.isSostenutoDown) {
      for (let i = 0; i < this.keys.count; i++) {
        const key = this.keys.at(i);
        const voice = key.voice;
        if (voice !== null && this.channels.reaches(master, key.channel)) voice.isCaught = true;
      }
    }
    state.isSostenutoDown = isDown;
    this.keyboard.updateVoices();
  }

  private enterData(channel: i32, isCoarse: boolean, value: i32): void {
    const state = this.channels.at(channel);
    const leadsZone = channel === LOWER_MASTER || channel === UPPER_MASTER;
    if (state.parameter === BEND_RANGE) {
      // The coarse byte gives semitones, and the fine byte cents.
      this.setBendRange(channel, isCoarse ? f64(value) : Math.floor(state.bendRange) + f64(min(99, value)) / 100);
    } else if (state.parameter === FINE_TUNING) {
      const master = this.channels.masterOf(channel);
      master.fineTuning = isCoarse ? value << 7 : (master.fineTuning & ~127) | value;
      this.updateBend(state.master);
    } else if (state.parameter === COARSE_TUNING && isCoarse) {
      this.channels.masterOf(channel).coarseTuning = value - 64;
      this.updateBend(state.master);
    } else if (state.parameter === ZONE && isCoarse && leadsZone) {
      this.channels.setZone(channel, value);
      this.keyboard.updateVoices();
    }
  }

  /** All the members of a zone have one bend range, and its master has another. */
  private setBendRange(sender: i32, semitones: f64): void {
    const channels = this.channels;
    for (let i = 0; i < CHANNELS; i++) {
      const isSameZone = channels.at(i).master === channels.at(sender).master;
      if (!isSameZone || channels.isMember(i) !== channels.isMember(sender)) continue;
      channels.at(i).bendRange = semitones;
      this.updateBend(i);
    }
  }

  private resetControllers(sender: i32): void {
    for (let i = 0; i < CHANNELS; i++) {
      if (!this.channels.reaches(sender, i)) continue;
      const state = this.channels.at(i);
      state.resetControllers();
      this.updateBend(i);
      this.touch(i, TouchPart.gain, state.gain);
    }
    this.touchKeys(sender, TouchPart.pressure, 0);
  }

  /** Silences every note, and leaves the synth as it was made. */
  private resetSystem(event: NoteEvent): void {
    this.keyboard.endVoices(EVERY_CHANNEL, true);
    for (let i = this.keys.count - 1; i >= 0; i--) if (!this.keys.at(i).isStopped) this.keys.remove(this.keys.at(i));
    this.keyboard.liftPedalFor(event);
    this.channels.reset();
  }

  /** "All notes off" only lifts the keys, and so leaves to the pedals what they hold. */
  private endNotes(sender: i32, isAtOnce: boolean): void {
    if (isAtOnce) this.keyboard.endVoices(sender, true);
    // The oldest go first, so that a mono voice returns to none of them.
    for (let i = 0; i < this.keys.count; ) {
      const key = this.keys.at(i);
      if (this.channels.reaches(sender, key.channel)) this.keyboard.lift(key);
      else i++;
    }
  }
}
