// The starts and stops of a reusable source. They wait here until the node exists, and each stop calls back on time.
import type { BaseContext } from 'tone';
import { eventTime, frameAt, GATE_CLOSED, GATE_ENDED, startFrameAt } from '../../worklet/protocol/gate.ts';
import type { WaveType } from '../../worklet/settings/waves.ts';
import { wake } from '../context/silent-sink.ts';
import type { OscillatorCore } from '../oscillator/oscillator-core.ts';
import { callAfter } from './timer.ts';

interface Move {
  frame: number;
  /** 0 closes the gate. A start has the other sign than the one before it, so that the processor sees a change. */
  sign: number;
  offsetFrames: number;
  cancelCallback?: () => void;
}

interface Target {
  param: AudioParam;
  core: OscillatorCore;
}

export class Gate {
  readonly #context: BaseContext;
  readonly #onStop: () => void;
  #moves: Move[] = [];
  #targets: Target[] = [];

  constructor(context: BaseContext, onStop: () => void) {
    this.#context = context;
    this.#onStop = onStop;
  }

  attach(param: AudioParam, core: OscillatorCore): void {
    this.#targets.push({ param, core });
    for (const move of this.#moves) write(move, { param, core }, this.#context.sampleRate);
  }

  /** Lets the processors finish. Offline they have yet to play, and then never do. */
  detach(): void {
    const { currentTime, sampleRate, isOffline } = this.#context;
    const time = isOffline ? 0 : eventTime(frameAt(currentTime, sampleRate), sampleRate);
    for (const { param } of this.#targets.splice(0)) param.cancelScheduledValues(time).setValueAtTime(GATE_ENDED, time);
  }

  open(seconds: number, type: WaveType): void {
    const { sampleRate, rawContext } = this.#context;
    wake(rawContext as BaseAudioContext);
    const frame = startFrameAt(seconds, sampleRate, type);
    // A stop on this very frame is written over, but has still happened.
    this.#dropFrom(frame, frame + 1);
    const sign = -(this.#moves.filter((move) => move.sign !== 0).at(-1)?.sign ?? -1);
    this.#add({ frame, sign, offsetFrames: frame - seconds * sampleRate });
  }

  close(seconds: number): void {
    const context = this.#context;
    const wait = Math.max(0, seconds - context.currentTime);
    // Offline, the Transport's events come a block after their time, and can still be kept. Time 0 is `unsync`'s "now".
    const frame = frameAt(context.isOffline && seconds > 0 ? seconds : context.currentTime + wait, context.sampleRate);
    const dropped = this.#dropFrom(frame);
    const stopsANote = dropped.length > 0 || this.#moves.at(-1)?.sign;
    if (stopsANote)
      this.#add({ frame, sign: 0, offsetFrames: 0, cancelCallback: callAfter(context, wait, this.#onStop) });
  }

  /** Takes back the stops from a time on, so that the note goes on in phase. */
  keepOpen(seconds: number): void {
    this.#dropFrom(frameAt(seconds, this.#context.sampleRate));
  }

  /** Forgets its moves, and calls back no more. */
  end(): void {
    for (const move of this.#moves) move.cancelCallback?.();
    this.#moves = [];
  }

  #dropFrom(frame: number, timersFrom = frame): Move[] {
    let first = this.#moves.length;
    while (first > 0 && this.#moves[first - 1].frame >= frame) first--;
    const dropped = this.#moves.splice(first);
    for (const move of dropped) if (move.frame >= timersFrom) move.cancelCallback?.();
    for (const { param } of dropped.length > 0 ? this.#targets : [])
      param.cancelScheduledValues(eventTime(frame, this.#context.sampleRate));
    return dropped;
  }

  #add(move: Move): void {
    // Of the moves that have been written and played, only the last start and stop still matter.
    const played = (this.#context.currentTime - 1) * this.#context.sampleRate;
    while (
      this.#targets.length > 0 &&
      !this.#context.isOffline &&
      this.#moves.length > 2 &&
      this.#moves[2].frame < played
    )
      this.#moves.shift();
    this.#moves.push(move);
    for (const target of this.#targets) write(move, target, this.#context.sampleRate);
  }
}

function write({ frame, sign, offsetFrames }: Move, { param, core }: Target, sampleRate: number): void {
  param.setValueAtTime(
    sign === 0 ? GATE_CLOSED : sign * core.openGate(frame, offsetFrames),
    eventTime(frame, sampleRate),
  );
}
