// What a voice sums before its filter: three oscillators and noise. It works out each oscillator's drive from the note,
// the synth's params and the routes.
import { Drive } from '../../controls/drive.ts';
import { History } from '../../controls/history.ts';
import { Signal } from '../../controls/signal.ts';
import { CHUNK_FRAMES, MAX_SPAN } from '../../limits.ts';
import { Bus } from '../../loops/arguments.ts';
import { scratchFloats } from '../../math/scratch.ts';
import type { f64, i32 } from '../../math/types.ts';
import { FmDrive } from '../../stages/fm-drive.ts';
import type { Lane } from './lane.ts';
import { LayerPlayer } from './layer-player.ts';
import type { Modulation } from './modulation.ts';
import { Noise } from './noise.ts';
import { PARAMS, Sync } from './params.ts';
import type { Patch } from './patch.ts';
import type { Pitch } from './pitch.ts';
import { has, Target } from './routing.ts';

/** The targets that move an oscillator, and so need their past. */
const DRIVING: Target[] = [
  Target.pitch,
  Target.hardSyncRatio,
  Target.duty,
  Target.fmIndex,
  Target.pitch2,
  Target.duty2,
  Target.hardSyncRatio2,
  Target.subPitch,
  Target.position,
  Target.position2,
];
const NO_HISTORY = new History();

const firstDrive = new FmDrive();
const secondDrive = firstDrive.modulator;
const subDrive = new Drive();
firstDrive.masterIsNote = true;
secondDrive.masterIsNote = true;
/** The note's step, alone and with all that moves the whole voice. */
const noteStep = new Signal();
const voiceStep = new Signal();
const ownSyncRatio = new Signal();
const ownSync = new Sync();
/** 1 while the second oscillator is synced, and otherwise 0. */
const syncSwitch = new Signal();
const noiseWave = scratchFloats(CHUNK_FRAMES);
const noiseBus = new Bus(noiseWave, noiseWave);

export class Sources {
  readonly noise: Noise;
  /** From the note's true start to the next frame. */
  private ageFrames: f64 = 0;
  private restingFrames: f64 = 0;
  private readonly players: LayerPlayer[] = [];
  /** By `Target`. */
  private readonly histories: History[] = [];
  private readonly switchHistory: History = new History();

  constructor(
    private readonly patch: Patch,
    private readonly pitch: Pitch,
    private readonly modulation: Modulation,
  ) {
    this.noise = new Noise(patch.noiseColor);
    for (let i = 0; i < patch.layers.length; i++) this.players.push(new LayerPlayer(patch.layers[i], patch.easeFrames));
    for (let target = 0; target < Target.count; target++) this.histories.push(NO_HISTORY);
    for (let i = 0; i < DRIVING.length; i++) this.histories[DRIVING[i]] = new History();
  }

  /** Makes room for the patch's reach. */
  reserve(): void {
    this.pitch.history.reserve(this.patch.reachFrames);
    this.switchHistory.reserve(this.patch.reachFrames);
    for (let i = 0; i < DRIVING.length; i++) this.histories[DRIVING[i]].reserve(this.patch.reachFrames);
  }

  start(offsetFrames: f64): void {
    this.stop();
    this.ageFrames = offsetFrames;
    this.restingFrames = 0;
    this.noise.clear();
    this.pitch.history.reset();
    this.switchHistory.reset();
    for (let i = 0; i < DRIVING.length; i++) this.histories[DRIVING[i]].reset();
  }

  /** Gives its oscillators back. */
  stop(): void {
    for (let i = 0; i < this.players.length; i++) this.players[i].stop();
  }

  /** Fills a lane, once the modulation has run for these frames. */
  play(lane: Lane, from: i32, to: i32): void {
    const patch = this.patch;
    const hasSecond = patch.layers[1].pool !== null;
    const hasSub = patch.layers[2].pool !== null;
    const first = from - patch.reachFrames;
    const end = to + patch.reachFrames;
    const isResting = this.modulation.rests && this.pitch.rests && !hasSecond && !hasSub;
    this.restingFrames = isResting ? this.restingFrames + to - from : 0;
    if (this.restingFrames > MAX_SPAN) this.driveByParams(lane);
    else this.driveFirst(lane, from, to);
    firstDrive.detune.setScaled(PARAMS.cents, 1);
    firstDrive.leakHz = PARAMS.leak.at(to - 1);
    if (hasSecond) this.driveSecond(lane, from, to);
    this.playLayer(0, firstDrive, Target.level, lane, from, to);
    if (hasSecond) this.playLayer(1, secondDrive, Target.level2, lane, from, to);
    if (hasSub) {
      subDrive.step.setProduct(voiceStep, this.extended(Target.subPitch, lane, from, to), first, end);
      subDrive.duty.hold(0.5);
      this.playLayer(2, subDrive, Target.subLevel, lane, from, to);
    }
    const noiseLevel = this.modulation.signalOf(Target.noise, lane.signals);
    if (!noiseLevel.isZero) {
      this.noise.draw(noiseWave, from, to);
      lane.add(noiseBus, 1, noiseLevel, 1, 0, from, from, to);
    }
    lane.silenceIfEmpty();
    this.ageFrames += to - from;
  }

  /** A target's signal, as far around these frames as the oscillators reach. Ask for each only once. */
  private extended(target: Target, lane: Lane, from: i32, to: i32): Signal {
    const signal = this.modulation.signalOf(target, lane.signals);
    this.histories[target].extend(signal, from, to, this.patch.reachFrames);
    return signal;
  }

  /** `driveFirst` for a voice that nothing of its own has moved for a while. */
  private driveByParams(lane: Lane): void {
    firstDrive.step.setScaled(PARAMS.detuned.wave, this.pitch.step);
    firstDrive.master.setScaled(PARAMS.detuned.master, this.pitch.step);
    firstDrive.duty.setScaled(PARAMS.duty, 1);
    firstDrive.position.setScaled(this.modulation.signalOf(Target.position, lane.signals), 1);
  }

  private driveFirst(lane: Lane, from: i32, to: i32): void {
    const drive = firstDrive;
    const first = from - this.patch.reachFrames;
    const end = to + this.patch.reachFrames;
    // The oscillators share one track of the voice's pitch, so its vibrato is summed once.
    this.pitch.play(noteStep, from, to, this.patch.reachFrames);
    voiceStep.setProduct(noteStep, this.extended(Target.pitch, lane, from, to), first, end);
    voiceStep.setProduct(voiceStep, PARAMS.detuneRatio, first, end);
    const routedSync = this.extended(Target.hardSyncRatio, lane, from, to);
    const routedDuty = this.extended(Target.duty, lane, from, to);
    const sync = routedSync.isZero ? PARAMS.sync : ownSync;
    if (sync === ownSync) {
      ownSyncRatio.setSum(PARAMS.syncRatio, routedSync, first, end);
      sync.split(ownSyncRatio, first, end);
    }
    drive.step.setProduct(voiceStep, sync.wave, first, end);
    drive.master.setProduct(voiceStep, sync.master, first, end);
    drive.position.setScaled(this.extended(Target.position, lane, from, to), 1);
    if (routedDuty.isZero) drive.duty.setScaled(PARAMS.duty, 1);
    else drive.duty.setSum(PARAMS.duty, routedDuty, first, end);
  }

  /** The second oscillator's drive is also that of the first one's modulator. */
  private driveSecond(lane: Lane, from: i32, to: i32): void {
    const patch = this.patch;
    const drive = secondDrive;
    const first = from - patch.reachFrames;
    const end = to + patch.reachFrames;
    drive.master.setProduct(voiceStep, this.extended(Target.pitch2, lane, from, to), first, end);
    drive.step.setProduct(drive.master, this.extended(Target.hardSyncRatio2, lane, from, to), first, end);
    syncSwitch.hold(patch.layers[1].isSynced ? 1 : 0);
    this.switchHistory.extend(syncSwitch, from, to, patch.reachFrames);
    if (syncSwitch.isZero) drive.master.hold(0);
    else drive.master.setProduct(drive.master, syncSwitch, first, end);
    drive.detune.setScaled(PARAMS.cents, 1);
    drive.duty.setScaled(this.extended(Target.duty2, lane, from, to), 1);
    drive.position.setScaled(this.extended(Target.position2, lane, from, to), 1);
    drive.leakHz = patch.layers[1].leakHz;
    firstDrive.index.setScaled(this.extended(Target.fmIndex, lane, from, to), 1);
    firstDrive.coupling = patch.coupling;
    firstDrive.delayFrames = patch.fmDelayFrames;
  }

  private playLayer(index: i32, drive: Drive, target: Target, lane: Lane, from: i32, to: i32): void {
    const player = this.players[index];
    const level = this.modulation.signalOf(target, lane.signals);
    // A level that a route has taken to zero may come back, and a string must not be plucked again then.
    if (level.isZero && !(player.isPlaying && has(this.patch.routing.targets, target))) player.stop();
    // An oscillator that joins a note late starts in the phase that it would have had, unless that depends on restarts.
    else player.play(drive, level, lane, drive.master.isZero || this.ageFrames < 1 ? this.ageFrames : 0, from, to);
  }
}
