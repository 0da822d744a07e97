// What JavaScript calls to play an oscillator on the default engine. This is all of the core that
// `blitloop/oscillator` has. Objects cross as handles, and values have been checked.
import { OUTPUT, PARAM_VALUES } from '../controls/ports.ts';
import { BlitMaker } from '../engines/blit/blit-engine.ts';
import { FilterOptions } from '../engines/blit/output-filter.ts';
import { EdgeTables } from '../engines/edge-tables.ts';
import type { EngineMaker } from '../engines/engine.ts';
import type { Timbre } from '../engines/timbre.ts';
import { prepareStartPhases } from '../engines/unison.ts';
import { WAVES } from '../engines/waves.ts';
import { Level, SILENT_TABLE, Wavetable } from '../engines/wavetable.ts';
import { uninitializedFloats } from '../math/platform.ts';
import { f64, i32 } from '../math/types.ts';
import { Response } from '../stages/loudness.ts';
import { Design } from '../stages/oscillator.ts';
import { ParamOscillator } from '../stages/param-oscillator.ts';

export { fillScratch } from '../math/scratch.ts';

export function paramPort(): Float32Array {
  return PARAM_VALUES;
}

export function outputPort(side: i32): Float32Array {
  return OUTPUT.side(side);
}

// Tables are made empty, and the caller fills their arrays.

export function createEdgeTables(width: i32, phases: i32, isDerivative: boolean, cubics: i32, rows: i32): EdgeTables {
  return new EdgeTables(width, phases, isDerivative, cubics, rows);
}

export function cubicsOf(tables: EdgeTables): Float64Array {
  return tables.cubics;
}

export function rowsOf(tables: EdgeTables): Float32Array {
  return tables.rows;
}

export function createWavetable(cycleCount: i32): Wavetable {
  return new Wavetable(cycleCount);
}

export function addLevel(table: Wavetable, partials: f64, meanSquare: f64, pointCount: i32): Float32Array {
  const points = uninitializedFloats(pointCount);
  table.levels.push(new Level(partials, meanSquare, points, i32(f64(pointCount) / table.cycleCount) - 4));
  return points;
}

export function createBlitMaker(integratorOrder: i32, pole: f64, zero: f64, widestEdge: i32): EngineMaker {
  return new BlitMaker(new FilterOptions(integratorOrder, pole, zero), widestEdge);
}

export function createDesign(sampleRate: f64, maker: EngineMaker, keepsDc: boolean, factor: i32): Design {
  return new Design(sampleRate, maker, keepsDc, factor);
}

/** Chooses the 'power' amplitude mode. Write the response's squares into the result. */
export function addResponse(design: Design, edges: f64, impulses: f64, rolloff: f64, fadesTop: boolean): Float64Array {
  const response = new Response(edges, impulses, rolloff, fadesTop);
  design.response = response;
  return response.squares;
}

/** `wave` is its place in the list of types. */
export function setWave(timbre: Timbre, wave: i32, table: Wavetable | null): void {
  timbre.wave = WAVES[wave];
  timbre.wavetable = table === null ? SILENT_TABLE : table;
}

export function setEdges(timbre: Timbre, edges: EdgeTables, raisedEdges: EdgeTables): void {
  timbre.edges = edges;
  timbre.raisedEdges = raisedEdges;
}

export function setUnison(timbre: Timbre, count: i32, spread: f64, width: f64, isEven: boolean): void {
  prepareStartPhases(count);
  timbre.count = count;
  timbre.spread = spread;
  timbre.width = width;
  timbre.isEven = isEven;
}

export function createOscillator(design: Design): ParamOscillator {
  return new ParamOscillator(design);
}

/** A change to it is heard after `followTimbre`. */
export function timbreOf(player: ParamOscillator): Timbre {
  return player.timbre;
}

export function followTimbre(player: ParamOscillator): void {
  player.oscillator.engine.reserve(player.timbre.count);
  player.oscillator.change(player.timbre);
}

export function lateFramesOf(player: ParamOscillator): i32 {
  return player.oscillator.lateFrames;
}

export function startOscillator(player: ParamOscillator, offsetFrames: f64): void {
  player.start(offsetFrames);
}

export function renderOscillator(
  player: ParamOscillator,
  moving: i32,
  isPlugged: boolean,
  sides: i32,
  frames: i32,
): void {
  player.render(moving, isPlugged, sides, frames);
}
