// The default engine: a band-limited impulse train from a table, integrated beforehand (Stilson and Smith's BLIT-SWS;
// Pekonen, section 2). Valid from -Nyquist to Nyquist, and silent beyond.
//
// A span is drawn afresh from the controls around it, with no state but the voices' phases and the filters. So each
// span can take the smooth path or the full search, and both give the same samples. An edge rings before it happens,
// so the span's end needs predicted controls. The phases are kept for a frame that lies well before those.
import type { Drive } from '../../controls/drive.ts';
import type { Bus } from '../../loops/arguments.ts';
import { clear } from '../../loops/waves.ts';
import { scratchDoubles } from '../../math/scratch.ts';
import { type f64, type i32, max } from '../../math/types.ts';
import { Engine, EngineMaker, type Span } from '../engine.ts';
import { Chunk } from './chunk.ts';
import { FIT_REACH } from './curve.ts';
import { drawCycles } from './cycles.ts';
import { RUN_UP } from './edge-buffer.ts';
import { type FilterOptions, OutputFilter } from './output-filter.ts';
import { drawBySearch } from './search/search.ts';
import { drawSmoothPath, suitsSmoothPath } from './smooth-path.ts';

const chunk = new Chunk();
const startValues = scratchDoubles(2);
/** Filters the frames that the next chunk will draw again. */
const passingFilter = new OutputFilter();

class BlitEngine extends Engine {
  private readonly leftFilter: OutputFilter = new OutputFilter();
  private readonly rightFilter: OutputFilter = new OutputFilter();

  constructor(
    private readonly sampleRate: f64,
    keepsDc: boolean,
    private readonly options: FilterOptions,
  ) {
    super(keepsDc);
    this.canRedraw = true;
  }

  render(drive: Drive, span: Span, out: Bus): void {
    const isNew = this.isUnsettled;
    this.prepare(drive, span, out);
    if (isNew) {
      this.seatSlots(chunk.drive, span, this.reachFrames - FIT_REACH);
      this.leftFilter.settle(chunk, this.options, 0);
      this.rightFilter.settle(chunk, this.options, 1);
    }
    for (let side = 0; side < span.sides; side++) {
      clear(out.side(side), span.frames);
      startValues[side] = 0;
    }
    if (!this.timbre.wave.hasEdges) drawCycles(chunk);
    else if (suitsSmoothPath(chunk)) drawSmoothPath(chunk);
    else drawBySearch(chunk, startValues);

    if (this.canChangeRate(drive)) return;
    for (let side = 0; side < span.sides; side++) this.filter(span, side, isNew);
    if (span.sides === 1) this.rightFilter.copy(this.leftFilter);
  }

  /** That is so while the filters have nothing to do. */
  override canChangeRate(drive: Drive): boolean {
    if (this.options.integratorOrder > 0 || this.options.hasEqualizer || drive.leakHz > 0 || drive.isSynced)
      return false;
    return !this.leftFilter.isRinging && !this.rightFilter.isRinging;
  }

  private prepare(drive: Drive, span: Span, out: Bus): void {
    const from = span.from - span.factor * this.reachFrames;
    const to = span.to + span.factor * this.reachFrames;
    const bounded = chunk.drive;
    bounded.step.setClamped(drive.step, -0.5, 0.5, from, to);
    bounded.master.setClamped(drive.master, 0, 0.5, from, to);
    bounded.duty.setClamped(drive.duty, 0, 1, from, to);
    if (this.timbre.wavetable.cycleCount > 1) bounded.position.setClamped(drive.position, 0, 1, from, to);
    else bounded.position.hold(0);
    bounded.phase.setScaled(drive.phase, 1);
    if (drive.hasSyncInput) bounded.syncInput.setScaled(drive.syncInput, 1);
    bounded.hasSyncInput = drive.hasSyncInput;
    bounded.masterIsNote = drive.masterIsNote;
    bounded.leakHz = drive.leakHz;
    chunk.span = span;
    chunk.out = out;
    chunk.timbre = this.timbre;
    chunk.slots = this.slots;
    chunk.tables = span.factor > 1 ? this.timbre.raisedEdges : this.timbre.edges;
    chunk.sampleRate = span.factor * this.sampleRate;
    chunk.gain = this.gain;
    chunk.keepsDc = this.keepsDc;
    chunk.isSynced = bounded.isSynced;
    chunk.anchor = from + span.factor * FIT_REACH;
  }

  /** The filters move on by one chunk. Any frames beyond that go through a copy. */
  private filter(span: Span, side: i32, isNew: boolean): void {
    const filter = side === 0 ? this.leftFilter : this.rightFilter;
    const kept = span.isRepeated ? span.first : span.first + span.to - span.from;
    if (isNew) filter.startFrom(startValues[side]);
    if (kept > span.first) filter.run(chunk, this.options, side, span.first, kept);
    if (kept === span.end) return;
    passingFilter.copy(filter);
    passingFilter.run(chunk, this.options, side, kept, span.end);
  }
}

export class BlitMaker extends EngineMaker {
  constructor(
    private readonly options: FilterOptions,
    /** The most frames that an edge of any wave touches, at any rate. */
    private readonly widestEdge: i32,
  ) {
    super();
  }

  createEngine(sampleRate: f64, keepsDc: boolean, factor: i32, marginFrames: i32): Engine {
    const engine = new BlitEngine(sampleRate, keepsDc, this.options);
    // The anchor lies before every edge that reaches the span, and so far back that no curve there reads a guess.
    const edgeFrames = (this.widestEdge >> 1) + RUN_UP + 1;
    const raisedFrames = factor > 1 ? marginFrames + ((edgeFrames + 1) >> 1) : 0;
    engine.reachFrames = max(FIT_REACH, max(edgeFrames, raisedFrames)) + FIT_REACH;
    return engine;
  }
}
