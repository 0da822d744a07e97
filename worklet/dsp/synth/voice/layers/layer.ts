// One of a voice's oscillators, for all voices. It makes every change inaudible as a click: the default engine fades
// into a copy of itself, and one engine into another.
import type { PartSettings } from '../../../options/synth.ts';
import { get, getInt, set, setInt } from '../../../simd/portable.ts';
import { Bank, Layer as Field, layerOf, Player, Voice, voiceOf } from '../records.ts';
import { BlitPlayer } from './blit-player.ts';
import { EnginePlayer, type FmSettings, type Seat } from './engine-player.ts';
import { LiveSettings } from './live-settings.ts';
import type { LayerPlayer } from './player.ts';

/** A leap has passed through any engine's filters by then. */
const SETTLING_FRAMES = 128;

export class Layer implements Seat {
  readonly bank: number;
  readonly index: number;
  readonly wanted = new LiveSettings();
  readonly wantedModulator = new LiveSettings();
  /** Those that play, and those that are kept so that switching FM on and off builds nothing. */
  private players: LayerPlayer[] = [];
  private current: LayerPlayer | undefined = undefined;
  private outgoing: LayerPlayer | undefined = undefined;
  private build = '';
  private modulatorBuild = '';
  private isWanted = false;
  private isChanging = false;
  private voiceCount = 0;
  /** The current player's, at the end of this chunk. */
  private gain = 1;
  private silentFrames = 0;

  constructor(bank: number, index: number) {
    this.bank = bank;
    this.index = index;
  }

  get isStereo(): boolean {
    return this.isWanted && this.wanted.unison.width > 0;
  }

  /** Without a part, it plays on as it is, and its level is the voices' to take away. */
  configure(part?: PartSettings | null, modulator?: PartSettings, fm?: FmSettings): void {
    this.isWanted = Boolean(part);
    this.isChanging = true;
    if (!part) return;
    this.build = part.build;
    this.modulatorBuild = modulator ? modulator.build : '';
    this.wanted.copy(part);
    if (modulator) this.wantedModulator.copy(modulator);
    this.wantedModulator.unison.width = 0;
    const player = this.find() ?? this.addPlayers(part, modulator);
    if (!(player instanceof EnginePlayer) || !fm) return;
    player.fm.coupling = fm.coupling;
    player.fm.fmDelay = fm.fmDelay;
  }

  grow(count: number): void {
    this.voiceCount = count;
    for (let i = 0; i < this.players.length; i++) this.players[i].grow(count);
  }

  end(): void {
    for (const { lease } of this.players) lease.end();
  }

  /** While no voice sounds, a change takes no time. */
  rest(): void {
    if (!this.isChanging && (this.isWanted || !this.current)) return;
    this.current = this.isWanted ? this.find() : undefined;
    this.current?.leap();
    this.outgoing = undefined;
    this.gain = 1;
    this.silentFrames = 0;
    this.isChanging = false;
    this.moveGain(0, 0);
  }

  /** Sets the players and their gains for a chunk, and tells whether the next needs that too. */
  advance(frames: number): boolean {
    if (!this.current) this.rest();
    if (!this.isChanging || !this.current) return false;
    if (this.gain === 1) {
      this.outgoing = undefined;
      if (this.isWanted) this.swapIfDue(this.current);
    }
    const { current } = this;
    const canChange = current instanceof EnginePlayer && !this.outgoing && this.suits(current);
    if (canChange && this.gain === 0 && current.needsSilence) {
      current.leap();
      this.silentFrames = SETTLING_FRAMES;
    }
    const dips = this.silentFrames > 0 || (canChange && current.needsSilence);
    this.silentFrames -= Math.min(frames, this.silentFrames);
    const glides = current instanceof EnginePlayer && current.glide(canChange && !dips ? frames : 0);
    this.isChanging = glides || dips || this.gain < 1;
    this.moveGain(this.outgoing ? 1 : dips ? -2 : 2, frames);
    return this.isChanging;
  }

  private suits(player: LayerPlayer): boolean {
    return player.build === this.build && player.modulatorBuild === this.modulatorBuild;
  }

  private find(except?: LayerPlayer): LayerPlayer | undefined {
    const { players } = this;
    for (let i = 0; i < players.length; i++) if (players[i] !== except && this.suits(players[i])) return players[i];
    return undefined;
  }

  private addPlayers(part: PartSettings, modulator?: PartSettings): LayerPlayer {
    // The default engine's players come in twos, and so are kept by their build.
    const isKept = ({ build, modulatorBuild }: LayerPlayer) =>
      (build === part.build && !modulatorBuild) ||
      [this.current, this.outgoing].some(
        (player) => player?.build === build && player.modulatorBuild === modulatorBuild,
      );
    for (const player of this.players) if (!isKept(player)) player.lease.end();
    const isBare = !modulator && part.engine === 'blit' && part.amplitude !== 'power' && part.oversample === 'none';
    const added = isBare
      ? [0, 1].map(() => new BlitPlayer(get(this.bank + Bank.sampleRate), part, this.wanted))
      : [new EnginePlayer(this, part, modulator)];
    this.players = [...this.players.filter(isKept), ...added];
    this.grow(this.voiceCount);
    return added[0];
  }

  private swapIfDue(before: LayerPlayer): void {
    const { bank } = this;
    const isTwin = before instanceof BlitPlayer && this.suits(before);
    const after = (isTwin ? !before.live.equals(this.wanted) : !this.suits(before)) && this.find(before);
    if (!after) return;
    if (before instanceof EnginePlayer) before.glide(0);
    after.leap();
    this.outgoing = before;
    this.current = after;
    this.gain = 0;
    for (let i = 0; isTwin && i < getInt(bank + Bank.busyCount); i++) (after as BlitPlayer).takeOver(before, i);
    this.handOver(isTwin ? 3 : 2);
  }

  /** Of the voices that the current player was playing, says who plays on: 1 for it, 2 for the outgoing one, 3 for both. */
  private handOver(players: number): void {
    const { bank } = this;
    const bit = 1 << (2 * this.index);
    for (let i = 0; i < getInt(bank + Bank.busyCount); i++) {
      const at = voiceOf(bank, i) + Voice.players;
      setInt(at, (getInt(at) & ~(3 * bit)) | (players * (getInt(at) & bit)));
    }
  }

  /** At a speed of 1, the whole way takes the time of a change. */
  private moveGain(speed: number, frames: number): void {
    const { bank, current, outgoing, gain } = this;
    const at = layerOf(bank, this.index);
    this.gain = Math.max(0, Math.min(1, gain + (speed * frames) / getInt(bank + Bank.easeFrames)));
    const slope = frames > 0 ? (this.gain - gain) / frames : 0;
    setInt(at + Field.player, current ? current.at : 0);
    setInt(at + Field.outgoing, outgoing ? outgoing.at : 0);
    if (!current) return;
    set(current.at + Player.gain, gain);
    set(current.at + Player.slope, slope);
    if (!outgoing) return;
    set(outgoing.at + Player.gain, 1 - gain);
    set(outgoing.at + Player.slope, -slope);
  }
}
