// Writes the settings of the two envelopes where the voices read them.
import { MAX_CURVE_POINTS } from '../../core/synth-controls.ts';
import type { ShapeSettings } from '../../options/synth.ts';
import type { Lease } from '../../simd/lease.ts';
import { get, getInt, set, setFlag, setInt } from '../../simd/portable.ts';
import { Curve, Envelope, enter, Shape, Stage, slide } from './envelope.ts';
import { Bank, envelopeOf, shapeOf, voiceOf } from './records.ts';

/** A shorter decay would click on its way to a new sustain level, which then takes a straight line. */
const GENTLE_SECONDS = 0.06;
const LINE_SECONDS = 0.012;

export class Shapes {
  private readonly bank: number;
  private readonly lease: Lease;
  /** The places of the curves that are given as levels, or 0. */
  private readonly tables = new Int32Array(6);

  constructor(bank: number, lease: Lease) {
    this.bank = bank;
    this.lease = lease;
  }

  /** A note that sounds moves to the new sustain level, unless the envelope is Tone's. */
  configure(index: number, { attack, decay, sustain, release, curves }: ShapeSettings): void {
    const { bank } = this;
    const sampleRate = get(bank + Bank.sampleRate);
    const shape = shapeOf(bank, index);
    set(shape + Shape.sampleRate, sampleRate);
    set(shape + Shape.attack, attack * sampleRate);
    set(shape + Shape.decay, decay * sampleRate);
    set(shape + Shape.sustain, sustain);
    set(shape + Shape.release, release * sampleRate);
    setFlag(shape + Shape.canLeap, curves !== undefined);
    for (let i = 0; i < 3; i++) {
      const own = i === 0 ? Curve.line : Curve.fall;
      setInt(shape + Shape.attackCurve + i, curves ? this.curveFor(curves[i], 3 * index + i) : own);
    }
    for (let i = 0; !curves && i < getInt(bank + Bank.busyCount); i++) {
      const envelope = envelopeOf(voiceOf(bank, i), index);
      const stage = getInt(envelope + Envelope.stage);
      const moves = sustain !== get(envelope + Envelope.sustain);
      set(envelope + Envelope.decay, decay * sampleRate);
      set(envelope + Envelope.sustain, sustain);
      if (!moves || (stage !== Stage.decay && stage !== Stage.sustain)) continue;
      enter(envelope, Stage.decay);
      if (decay < GENTLE_SECONDS) slide(envelope, Math.round(LINE_SECONDS * sampleRate));
    }
  }

  private curveFor(curve: 'linear' | 'exponential' | number[], slot: number): number {
    if (typeof curve === 'string') return curve === 'linear' ? Curve.line : Curve.approach;
    this.tables[slot] ||= this.lease.take(1 + MAX_CURVE_POINTS);
    setInt(this.tables[slot], curve.length);
    for (let i = 0; i < curve.length; i++) set(this.tables[slot] + 1 + i, curve[i]);
    return this.tables[slot];
  }
}
