// `../portable.ts`, for AssemblyScript.
import { powersOfTwo } from './vectors';

export type int = i32;

export function get(at: int): f64 {
  return load<f64>(at << 3);
}

export function getInt(at: int): int {
  return load<i32>(at << 3);
}

export function isSet(at: int): bool {
  return load<i32>(at << 3) !== 0;
}

export function getSample(at: int): f64 {
  return load<f32>(at << 2);
}

export function set(at: int, value: f64): void {
  store<f64>(at << 3, value);
}

export function add(at: int, value: f64): void {
  set(at, get(at) + value);
}

export function setInt(at: int, value: int): void {
  store<i32>(at << 3, value);
}

export function setFlag(at: int, value: bool): void {
  store<i32>(at << 3, value);
}

export function setSample(at: int, value: f64): void {
  store<f32>(at << 2, <f32>value);
}

export function copy(to: int, from: int, count: int): void {
  // `memory.copy` is a call out of the module, which takes longer than most records do.
  let out = to << 3;
  let at = from << 3;
  for (const end = (to + (count & ~3)) << 3; out < end; out += 32, at += 32) {
    v128.store(out, v128.load(at));
    v128.store(out, v128.load(at, 16), 16);
  }
  for (const end = (to + count) << 3; out < end; out += 8, at += 8) store<i64>(out, load<i64>(at));
}

export function zero(at: int, count: int): void {
  memory.fill(at << 3, 0, count << 3);
}

export function toInt(value: f64): int {
  return <i32>value;
}

export function least(a: int, b: int): int {
  return min(a, b);
}

export function most(a: int, b: int): int {
  return max(a, b);
}

export function imul(a: int, b: int): int {
  return a * b;
}

export function exp2(value: f64): f64 {
  return f64x2.extract_lane(powersOfTwo(f64x2.splat(value)), 0);
}

export declare function callScript(task: int, record: int, a: int, b: int, c: int): void;
