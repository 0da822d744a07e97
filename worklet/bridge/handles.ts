// The core's functions as JavaScript sees them. In WebAssembly an object is an address, so here none can be opened.
import type * as whole from '../dsp/exports/whole.ts';

declare const target: unique symbol;

export interface Handle<Target = unknown> {
  readonly [target]: Target;
}

type Crossing<Value> = Value extends object ? Handle<Value> : Value;

type Call<Own> = Own extends (...values: infer Values) => infer Result
  ? (...values: { [Index in keyof Values]: Crossing<Values[Index]> }) => Crossing<Result>
  : never;

/** The core as plain JavaScript has it. */
export type PlainCore = typeof whole;

export type Calls = { [Name in keyof PlainCore]: Call<PlainCore[Name]> };

/** The handle that a function returns. */
export type Made<Name extends keyof Calls> = ReturnType<Calls[Name]>;
