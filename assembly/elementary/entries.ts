// The elementary functions of each entry of an array. An output may be the input itself.
import { getSome, setSome } from '../access';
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

export function expEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 2) setSome(out, i, expPair(getSome(x, i, i + 1 < length)), i + 1 < length);
}

export function logEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 2) setSome(out, i, logPair(getSome(x, i, i + 1 < length)), i + 1 < length);
}

export function sinEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 2) setSome(out, i, sinPair(getSome(x, i, i + 1 < length)), i + 1 < length);
}

export function cosEntries(x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 2) setSome(out, i, cosPair(getSome(x, i, i + 1 < length)), i + 1 < length);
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

export function atan2Entries(y: usize, x: usize, length: i32, out: usize): void {
  for (let i = 0; i < length; i += 2) {
    const isPair = i + 1 < length;
    setSome(out, i, atan2Pair(getSome(y, i, isPair), getSome(x, i, isPair)), isPair);
  }
}
