// Brent's methods (1973) for one variable: interpolation where it helps, and a safe step where it does not.
import { checkFields, checkFunction, checkNumber } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';

export interface BrentOptions {
  /** The absolute accuracy sought. By default, what rounding allows. */
  tolerance?: number;
}

export interface BrentResult {
  solution: number;
  value: number;
  evaluations: number;
}

interface Point {
  x: number;
  y: number;
}

/** Both methods fall back on steps that shrink the bracket geometrically, and end long before this. */
const MOST_EVALUATIONS = 5000;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/** A zero of f between two points where its signs differ. */
export function findRoot(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): BrentResult {
  let [best, opposite]: Point[] = [high, low].map((x) => ({ x, y: f(x) }));
  if (Math.sign(best.y) * Math.sign(opposite.y) > 0) {
    throw invalidInput(
      `f is ${opposite.y} at ${low} and ${best.y} at ${high}; expected opposite signs at the ends of the interval`,
    );
  }
  let previous = opposite;
  let [step, earlierStep] = [high - low, high - low];
  for (let evaluations = 2; ; evaluations++) {
    if (Math.abs(opposite.y) < Math.abs(best.y)) [previous, best, opposite] = [best, opposite, best];
    const least = 2 * Number.EPSILON * Math.abs(best.x) + tolerance / 2;
    const half = (opposite.x - best.x) / 2;
    if (best.y === 0 || Math.abs(half) <= least || evaluations >= MOST_EVALUATIONS)
      return { solution: best.x, value: best.y, evaluations };

    // Newton's form of x as a polynomial in y, at y = 0: the secant, and with three distinct points a parabola.
    const slope = (previous.x - best.x) / (previous.y - best.y);
    const bend =
      previous === opposite
        ? 0
        : ((opposite.x - previous.x) / (opposite.y - previous.y) - slope) / (opposite.y - best.y);
    const guess = -best.y * (slope - previous.y * bend);
    const isSafe =
      Math.abs(previous.y) > Math.abs(best.y) &&
      guess / half > 0 &&
      guess / half < 1.5 &&
      Math.abs(earlierStep) >= least &&
      Math.abs(guess) < Math.abs(earlierStep) / 2;
    [earlierStep, step] = isSafe ? [step, guess] : [half, half];

    const x = best.x + (Math.abs(step) > least ? step : Math.sign(half) * least);
    [previous, best] = [best, { x, y: f(x) }];
    if (Math.sign(best.y) !== Math.sign(opposite.y)) continue;
    opposite = previous;
    step = earlierStep = best.x - previous.x;
  }
}

/** A local minimum of f strictly between two points. */
export function findMinimum(
  f: (x: number) => number,
  low: number,
  high: number,
  tolerance: number,
): BrentResult {
  const start = low + GOLDEN_SHARE * (high - low);
  let best: Point = { x: start, y: f(start) };
  let [second, third] = [best, best];
  const flatness = Math.sqrt(Number.EPSILON) * (high - low);
  for (let evaluations = 1, step = 0, earlierStep = 0; ; evaluations++) {
    const least =
      Math.min(flatness, Math.sqrt(Number.EPSILON) * Math.abs(best.x)) +
      2 * Number.EPSILON * Math.abs(best.x) +
      tolerance / 3;
    const farther = high - best.x > best.x - low ? high - best.x : low - best.x;
    if (Math.abs(farther) <= 2 * least || evaluations >= MOST_EVALUATIONS)
      return { solution: best.x, value: best.y, evaluations };

    const slope = (second.y - best.y) / (second.x - best.x);
    const bend = ((third.y - best.y) / (third.x - best.x) - slope) / (third.x - second.x);
    const guess = (second.x - best.x - slope / bend) / 2;
    const isSafe =
      bend > 0 &&
      Math.abs(earlierStep) > least &&
      Math.abs(guess) < Math.abs(earlierStep) / 2 &&
      best.x + guess > low &&
      best.x + guess < high;
    [earlierStep, step] = isSafe ? [step, guess] : [farther, GOLDEN_SHARE * farther];
    const isCramped = Math.abs(step) < least || Math.min(best.x + step - low, high - best.x - step) < least;
    const x = best.x + (isCramped ? Math.sign(farther) * least : step);

    const trial = { x, y: f(x) };
    const worse = trial.y <= best.y ? best : trial;
    if (worse === best) [third, second, best] = [second, best, trial];
    else if (trial.y <= second.y || second === best) [third, second] = [second, trial];
    else if (trial.y <= third.y || third === best || third === second) third = trial;
    if (worse.x < best.x) low = worse.x;
    else high = worse.x;
  }
}

function search(
  method: typeof findRoot,
  f: (x: number) => number,
  interval: readonly [number, number],
  options: BrentOptions,
): BrentResult {
  checkFunction('f', f);
  const [low, high] = toFiniteVector('interval', interval, 2);
  if (!(low < high && high - low < Infinity))
    throw invalidInput(`interval is [${low}, ${high}]; expected the lower end first, and a finite width`);
  const { tolerance = Number.EPSILON * Number.EPSILON * (high - low) } = checkFields('options', options, [
    'tolerance',
  ]);
  const checked = (x: number): number => {
    const y = f(x);
    if (typeof y !== 'number' || !Number.isFinite(y)) throw unexpected(`f(${x})`, y, 'a finite number');
    return y;
  };
  return method(
    checked,
    low,
    high,
    Math.max(checkNumber('options.tolerance', tolerance, 0), 8 * Number.MIN_VALUE),
  );
}

/** A zero of f in an interval at whose ends its signs differ. */
export function brentRoot(
  f: (x: number) => number,
  interval: readonly [number, number],
  options: BrentOptions = {},
): BrentResult {
  return search(findRoot, f, interval, options);
}

/** A local minimum of f in an interval. Rounding limits its place to about eight digits. */
export function brentMinimum(
  f: (x: number) => number,
  interval: readonly [number, number],
  options: BrentOptions = {},
): BrentResult {
  return search(findMinimum, f, interval, options);
}
