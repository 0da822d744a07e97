// Decides which voice plays which note: it holds the keys that are down, steals voices, and runs the pedal and mono mode.

import { ALL_NOTES_OFF, BEND, LATE_OFF, NOTE_OFF, NOTE_ON } from '../../core/note-events.ts';
import type { PlaySettings } from '../../options/synth.ts';
import type { VoiceBank } from '../voice/bank.ts';
import { entryPoints } from '../voice/dispatch.ts';
import { Voice } from '../voice/voice.ts';
import { bucketOf, type Schedule } from './schedule.ts';

/** Beyond this many keys down, the oldest is let go. */
const MAX_KEYS = 1024;
/** In place of a key's voice: it was stolen, or it was released by `allNotesOff` while its own note-off is to come. */
const NO_VOICE = -1;
const CLEARED = -2;
/** Frames between two tries of a note-off that came before its note. */
const RETRY_FRAMES = 64;

export class Keyboard {
  readonly voices: Voice[] = [];
  /** The frame at which the chunk begins. */
  chunkStart = 0;
  private readonly bank: VoiceBank;
  private settings: PlaySettings;
  private readonly schedule: Schedule;
  /** Whether every note-on is known to get its own note-off, as in Tone, so that a note-off ends only one key. */
  isPaired = false;
  private monoVoice = 0;
  private pedalIsDown = false;
  /** The keys that are down, oldest first. A key whose voice was stolen stays, to meet its own note-off. */
  private keyCount = 0;
  private readonly notes = new Float64Array(MAX_KEYS);
  private readonly velocities = new Float64Array(MAX_KEYS);
  private readonly voiceIndexes = new Int32Array(MAX_KEYS);
  /** The frame in the chunk of the event in hand. */
  private frame = 0;

  constructor(bank: VoiceBank, settings: PlaySettings, schedule: Schedule) {
    this.bank = bank;
    this.settings = settings;
    this.schedule = schedule;
  }

  cancel(frame: number): void {
    const held = Array.from({ length: this.keyCount }, (_, key) => bucketOf(this.notes, key));
    this.schedule.cancel(frame, held, this.pedalIsDown);
  }

  /** Releases the oldest keys that new settings leave no room for. */
  configure(settings: PlaySettings): void {
    const { mono, maxPolyphony } = settings;
    this.settings = settings;
    // Each note may have a stolen one fading out beside it.
    this.bank.grow(2 * maxPolyphony);
    for (let i = this.voices.length; i < 2 * maxPolyphony; i++) this.voices.push(new Voice(this.bank, i));
    for (let key = this.keyCount - 1, kept = 0; key >= 0; key--) {
      const index = this.voiceIndexes[key];
      if (index < 0) continue;
      if (kept === 0) this.monoVoice = index;
      if (++kept <= (mono ? 1 : maxPolyphony)) continue;
      this.voiceIndexes[key] = NO_VOICE;
      this.voices[index].release();
    }
  }

  /** Acts on the schedule's event, at a frame of the chunk. */
  handle(frame: number): void {
    const { voices } = this;
    const { event } = this.schedule;
    const kind = event[1];
    this.frame = frame;
    if (kind === NOTE_ON) this.press();
    else if (kind === NOTE_OFF || kind === LATE_OFF) this.lift();
    else {
      if (kind === ALL_NOTES_OFF) this.clear();
      if (kind !== BEND) this.pedalIsDown = event[3] > 0;
      for (let i = 0; i < this.bank.busyCount; i++) {
        const voice = voices[i];
        const isMeant =
          kind === BEND ? voice.note === event[2] : kind === ALL_NOTES_OFF || (voice.isSustained && !this.pedalIsDown);
        if (!isMeant) continue;
        if (kind === BEND) voice.bend(event, frame);
        else {
          voice.renderTo(frame);
          voice.release();
        }
      }
    }
  }

  private clear(): void {
    for (let key = this.keyCount - 1; key >= 0; key--) {
      this.voiceIndexes[key] = CLEARED;
      if (this.schedule.spareOffs[bucketOf(this.notes, key)] <= 0) this.letGo(key);
    }
  }

  /** The newest key that is still down, or -1. */
  private lastKey(): number {
    let key = this.keyCount - 1;
    while (key >= 0 && this.voiceIndexes[key] === CLEARED) key--;
    return key;
  }

  private press(): void {
    const { event } = this.schedule;
    if (this.keyCount === MAX_KEYS) this.letGo(0);
    const overlaps = this.lastKey() >= 0;
    const key = this.keyCount++;
    this.notes[key] = event[2];
    this.velocities[key] = event[3];
    const index = this.settings.mono ? this.monoVoice : this.chooseVoice();
    this.sound(key, index, overlaps);
  }

  private sound(key: number, index: number, overlaps: boolean): void {
    const { mono } = this.settings;
    const voice = this.voices[index];
    voice.renderTo(this.frame);
    this.disown(index);
    this.voiceIndexes[key] = index;
    const continues = mono !== undefined && !voice.isFree;
    voice.moveTo(this.notes, key, continues ? Math.round(mono.glide * this.bank.sampleRate) | 0 : 0);
    voice.startFrame = this.chunkStart + this.frame;
    if (continues && mono.legato && overlaps && voice.hasVelocity) return;
    if (!continues) voice.start(this.schedule.event);
    voice.attack(this.velocities, key);
  }

  /**
   * Returns a free voice. At the limit it first steals the quietest that is releasing, the oldest that only the pedal
   * holds, or the oldest of all. If stolen ones that still fade have taken all the room, the quietest is cut short.
   */
  private chooseVoice(): number {
    const { voices, bank } = this;
    if (bank.busyCount < this.settings.maxPolyphony) return entryPoints().firstFree(bank.at);
    let spare = -1;
    let stolen = 0;
    let leastWorth = Infinity;
    let count = 0;
    for (let i = Math.min(this.bank.busyCount, voices.length - 1); i >= 0; i--) {
      const voice = voices[i];
      if (voice.isFree) spare = i;
      else if (voice.isFading)
        spare = spare < 0 || (!voices[spare].isFree && voice.level < voices[spare].level) ? i : spare;
      else {
        const worth = voice.isOver ? voice.level : 2 + voice.startFrame + (voice.isSustained ? 0 : 1e12);
        if (worth <= leastWorth) stolen = i;
        leastWorth = Math.min(leastWorth, worth);
        count++;
      }
    }
    if (count < this.settings.maxPolyphony) return spare;
    voices[stolen].renderTo(this.frame);
    voices[stolen].fadeOut();
    this.disown(stolen);
    return spare < 0 || voices[stolen].isFree ? stolen : spare;
  }

  private disown(index: number): void {
    for (let key = 0; key < this.keyCount; key++)
      if (this.voiceIndexes[key] === index) this.voiceIndexes[key] = NO_VOICE;
  }

  /** Ends the oldest key of this note. If it is down more often than it has note-offs to come, the others end too. */
  private lift(): void {
    const { schedule, notes } = this;
    const { event } = schedule;
    const spareOffs = schedule.spareOffs[bucketOf(event, 2)];
    let held = 0;
    for (let key = 0; key < this.keyCount; key++) if (notes[key] === event[2]) held++;
    const isLate = event[1] === LATE_OFF;
    if (held === 0 && spareOffs < 0 && (!isLate || event[3] > 0)) {
      // Its note-on may be in this same frame, or, for a key tapped live, just ahead.
      event[0] += isLate ? RETRY_FRAMES : 0;
      event[3] -= isLate ? RETRY_FRAMES : 0;
      event[1] = LATE_OFF;
      schedule.put();
    }
    for (let key = 0, ended = 0; key < this.keyCount; ) {
      const isDue = ended === 0 || (held > spareOffs && !isLate && !this.isPaired);
      if (notes[key] === event[2] && isDue) {
        this.letGo(key);
        ended++;
        held--;
      } else key++;
    }
  }

  private letGo(key: number): void {
    const index = this.voiceIndexes[key];
    this.keyCount--;
    for (let i = key; i < this.keyCount; i++) {
      this.notes[i] = this.notes[i + 1];
      this.velocities[i] = this.velocities[i + 1];
      this.voiceIndexes[i] = this.voiceIndexes[i + 1];
    }
    if (index < 0) return;
    const voice = this.voices[index];
    voice.renderTo(this.frame);
    const last = this.settings.mono ? this.lastKey() : -1;
    const { size, entries } = this.schedule;
    const endsToo = last >= 0 && size > 0 && entries[0] <= this.chunkStart + this.frame && entries[1] === NOTE_OFF;
    // A key that is lifted in this same frame takes the voice without being heard.
    if (endsToo && entries[2] === this.notes[last]) this.voiceIndexes[last] = index;
    else if (last >= 0) this.sound(last, index, true);
    else if (this.pedalIsDown) voice.isSustained = true;
    else voice.release();
  }
}
