// The loop's frames while one reader fades into the next: both allpasses, the loss filter, and the excitation's share.
import { CHUNK_FRAMES } from '../../core/limits.ts';
import type { DelayLine } from './delay-line.ts';
import type { Loss } from './loss.ts';

/** The frames in which the excitation's share can go from none to all. */
export const MIX_FRAMES = 256;

/** The excitation for each frame. Shared, as only one voice renders at a time. */
export const fresh = new Float64Array(CHUNK_FRAMES);

export class Crossfade {
  /** Frames of this fade so far, and those at its start in which the next reader is not yet heard. */
  position = 0;
  warmFrames = 0;
  /** The excitation's share of what goes around, and the share that it is heading for. */
  mix = 0;
  wantedMix = 0;
  private readonly line: DelayLine;
  private readonly loss: Loss;
  private readonly frames: number;

  constructor(line: DelayLine, loss: Loss, frames: number) {
    this.line = line;
    this.loss = loss;
    this.frames = frames;
  }

  get mixes(): boolean {
    return this.mix > 0 || this.wantedMix > 0;
  }

  /** Runs a line that is integrated `order` times, and writes its frames differentiated as often. */
  run(order: number, output: Float64Array, from: number, to: number): void {
    const { line } = this;
    if (this.warmFrames === 0 && line.reader.wholeFrames > 0 && !this.mixes) this.runNear(order, output, from, to);
    else this.runApart(order, output, from, to);
    this.position += to - from;
    line.position = (line.position + to - from) & line.mask;
    line.keptFrames = Math.min(line.mask, line.keptFrames + to - from);
  }

  /** Under vibrato, both readers nearly always take the same frames of the line. */
  private runNear(order: number, output: Float64Array, from: number, to: number): void {
    const { samples, mask, sign, position, reader: p, nextReader: q } = this.line;
    const { loss } = this;
    const { isActive } = loss;
    const limit = order > 0 ? 4 : 4 * samples.length;
    const rise = 1 / this.frames;
    const { a1: pA1, a2: pA2, wholeFrames } = p;
    const { a1: qA1, a2: qA2 } = q;
    let { y1: pY1, y2: pY2 } = p;
    let { y1: qY1, y2: qY2 } = q;
    let x1 = sign * samples[(position - wholeFrames - 1) & mask];
    let x2 = sign * samples[(position - wholeFrames - 2) & mask];
    let before = samples[(position - 1) & mask];
    let share = this.position * rise;
    for (let i = from, at = position; i < to; i++, at = (at + 1) & mask) {
      const x0 = sign * samples[(at - wholeFrames) & mask];
      const pY0 = pA2 * (x0 - pY2) + x2 + pA1 * (x1 - pY1);
      const qY0 = qA2 * (x0 - qY2) + x2 + qA1 * (x1 - qY1);
      share += rise;
      let sample = pY0 + share * (qY0 - pY0);
      if (isActive) sample = loss.gain * sample + loss.pole * before;
      if (Math.abs(sample) > limit) sample = sample < 0 ? -limit : limit;
      output[i] = order === 1 ? sample - before : order === 0 ? sample : sample - 2 * before + samples[(at - 2) & mask];
      samples[at] = sample;
      before = sample;
      x2 = x1;
      x1 = x0;
      pY2 = pY1;
      pY1 = pY0;
      qY2 = qY1;
      qY1 = qY0;
    }
    p.y1 = pY1;
    p.y2 = pY2;
    q.y1 = qY1;
    q.y2 = qY2;
  }

  private runApart(order: number, output: Float64Array, from: number, to: number): void {
    const { line, wantedMix, mixes, warmFrames } = this;
    const { samples, mask, position, reader: p, nextReader: q } = line;
    const { gain, pole } = this.loss;
    // Nothing that the loop should hold comes near this.
    const limit = order > 0 ? 4 : 4 * samples.length;
    for (let i = from, at = position, faded = this.position + 1 - warmFrames; i < to; i++, at++, faded++) {
      line.read(p, at);
      line.read(q, at);
      const before = samples[(at - 1) & mask];
      let sample = gain * (p.y1 + (Math.max(0, faded) / (this.frames - warmFrames)) * (q.y1 - p.y1)) + pole * before;
      if (mixes) {
        this.mix = Math.max(this.mix - 1 / MIX_FRAMES, Math.min(this.mix + 1 / MIX_FRAMES, wantedMix));
        sample += this.mix * (fresh[i] - sample);
      }
      if (Math.abs(sample) > limit) sample = sample < 0 ? -limit : limit;
      output[i] = order === 1 ? sample - before : order === 0 ? sample : sample - 2 * before + samples[(at - 2) & mask];
      samples[at & mask] = sample;
    }
  }
}
