// The elementary functions of each entry of an array. An output may be the input itself.
import { getSome, setPair, setSome } from '../access';
import { expPair, logPair } from './exponential';
import {
  atan2Pair,
  cosPair,
  quarterTurns,
  reducedAngle,
  reducedCosine,
  reducedSine,
  sinPair,
  turnedCosine,
  turnedSine,
} from './trigonometric';

enum Kind {
  Exp,
  Log,
  Sin,
  Cos,
  Atan2,
}

/** Entries i and i + 1 of the result, or entry i in both lanes. Only atan2 reads `second`. */
@inline
function evaluate(kind: Kind, first: usize, second: usize, i: i32, isPair: bool): v128 {
  const x = getSome(first, i, isPair);
  if (kind == Kind.Exp) return expPair(x);
  if (kind == Kind.Log) return logPair(x);
  if (kind == Kind.Sin) return sinPair(x);
  if (kind == Kind.Cos) return cosPair(x);
  return atan2Pair(x, getSome(second, i, isPair));
}

/** `kind` is a constant, so each caller gets a loop of its own. Two vectors at a time hide each other's latency. */
@inline
function evaluateAll(kind: Kind, first: usize, second: usize, length: i32, out: usize): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const low = evaluate(kind, first, second, i, true);
    const high = evaluate(kind, first, second, i + 2, true);
    setPair(out, i, low);
    setPair(out, i + 2, high);
  }
  for (; i < length; i++) setSome(out, i, evaluate(kind, first, second, i, false), false);
}

export function expEntries(x: usize, length: i32, out: usize): void {
  evaluateAll(Kind.Exp, x, x, length, out);
}

export function logEntries(x: usize, length: i32, out: usize): void {
  evaluateAll(Kind.Log, x, x, length, out);
}

export function sinEntries(x: usize, length: i32, out: usize): void {
  evaluateAll(Kind.Sin, x, x, length, out);
}

export function cosEntries(x: usize, length: i32, out: usize): void {
  evaluateAll(Kind.Cos, x, x, length, out);
}

export function atan2Entries(y: usize, x: usize, length: i32, out: usize): void {
  evaluateAll(Kind.Atan2, y, x, length, out);
}

export function sinCosEntries(x: usize, length: i32, sines: usize, cosines: usize): void {
  for (let i = 0; i < length; i += 2) {
    const isPair = i + 1 < length;
    const angle = getSome(x, i, isPair);
    const turns = quarterTurns(angle);
    const r = reducedAngle(angle, turns);
    const sine = reducedSine(r);
    const cosine = reducedCosine(r);
    setSome(sines, i, turnedSine(turns, sine, cosine), isPair);
    setSome(cosines, i, turnedCosine(turns, sine, cosine), isPair);
  }
}
