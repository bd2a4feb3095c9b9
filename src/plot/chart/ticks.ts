// Round numbers along an axis. They are made from decimal digits, so that no label shows rounding error.
import { superscript, widthOf } from '../text/text.js';
import { TICK_SIZE } from '../style.js';
import type { Scale } from './scale.js';

export interface Ticks {
  values: number[];
  labels: string[];
  minor: number[];
  /** The factor and the offset that the labels leave out. */
  note: string;
}

/** The powers of ten from and below which numbers are written in full. */
const [SMALLEST_PLAIN, LARGEST_PLAIN] = [-3, 5];
const MOST_DIGITS = 5;

const decimal = (digits: number, power: number): number => Number(`${digits}e${power}`);
const powerOf = (value: number): number => Number(value.toExponential(14).split('e')[1]);
const signed = (text: string): string => text.replace('-', '−');
const isPlain = (power: number): boolean => power >= SMALLEST_PLAIN && power < LARGEST_PLAIN;

/** With at most `digits` significant ones. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return signed(String(value).replace('Infinity', '∞'));
  const [mantissa, power] = value
    .toExponential(digits - 1)
    .split('e')
    .map(Number);
  if (isPlain(power)) return signed(String(decimal(mantissa, power)));
  return `${mantissa === 1 ? '' : `${signed(String(mantissa))}×`}10${superscript(power)}`;
}

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
export function evenTicks({ low, high, radius }: Scale, count: number, isWhole = false): Ticks {
  const wanted = Math.max(radius * (2 / Math.max(count, 2)), isWhole ? 1 : Number.MIN_VALUE);
  const leading = Number(wanted.toExponential(14).split('e')[0]);
  const power = powerOf(wanted) + Number(leading > 7.1);
  const step = leading > 7.1 || leading <= 1.42 ? 1 : leading <= 3.2 ? 2 : 5;
  const unit = decimal(step, power);
  const multiples: number[] = [];
  for (
    let index = Math.ceil(low / unit - 1e-9);
    index <= high / unit + 1e-9 && multiples.length < 100;
    index++
  )
    multiples.push(index * step + 0);
  const values = multiples.map((multiple) => decimal(multiple, power));
  const largest = (list: number[]): number => Math.max(1, ...list.map(Math.abs));

  // Digits that all the ticks share move to the note.
  const block = decimal(1, powerOf(largest([multiples[multiples.length - 1] - multiples[0] || 1])) + 1);
  const offset = powerOf(largest(multiples)) >= MOST_DIGITS ? block * Math.round(multiples[0] / block) : 0;
  const rest = multiples.map((multiple) => multiple - offset);
  const size = powerOf(largest(rest)) + power;
  const factor = isPlain(size) && power >= -MOST_DIGITS + 1 ? 0 : size;
  const labels = rest.map((multiple) =>
    signed(decimal(multiple, power - factor).toFixed(Math.max(0, factor - power))),
  );
  const notes = [
    factor === 0 ? '' : `×10${superscript(factor)}`,
    offset === 0 ? '' : `${offset > 0 ? '+' : '−'} ${formatNumber(decimal(Math.abs(offset), power), 15)}`,
  ];
  return { values, labels, minor: [], note: notes.join(' ').trim() };
}

function logTicks(scale: Scale, count: number): Ticks {
  const [first, last] = [powerOf(scale.low), powerOf(scale.high)];
  const powers = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const isWithin = (value: number): boolean => value >= scale.low && value <= scale.high;
  const multiples = (digits: number[]): number[] =>
    powers.flatMap((power) => digits.map((digit) => decimal(digit, power))).filter(isWithin);
  const decades = powers.filter((power) => isWithin(decimal(1, power)));
  const minor = multiples(
    decades.length <= count + 1 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : decades.length <= 8 * count ? [1] : [],
  );
  if (decades.length >= 2 && scale.high > 50 * scale.low) {
    const stride = [1, 2, 3, 5, 10, 20, 50, 100].find((each) => decades.length <= each * (count + 1)) ?? 200;
    const shown = decades.filter((power) => power % stride === 0);
    const labels = shown.map((power) => `10${superscript(power)}`);
    return { values: shown.map((power) => decimal(1, power)), labels, minor, note: '' };
  }
  const values = multiples([1, 2, 5]);
  if (values.length < 3) return evenTicks(scale, count);
  return { values, labels: values.map((value) => formatNumber(value, 1)), minor, note: '' };
}

const isFullTurn = ({ low, high }: Scale): boolean => high - low === 360 && (low === 0 || low === -180);

function turnTicks({ low }: Scale, count: number): Ticks {
  const parts = count >= 7 ? 8 : count >= 4 ? 4 : 2;
  const values = Array.from({ length: parts + 1 }, (_, part) => low + (360 * part) / parts);
  return { values, labels: values.map((value) => formatNumber(value)), minor: [], note: '' };
}

/** As many as suit an axis of `length` pixels, without their labels touching. Axes to one scale are spaced alike. */
export function ticksOf(
  scale: Scale,
  length: number,
  isAcross: boolean,
  isWhole = false,
  isToScale = false,
): Ticks {
  const spacing = isToScale ? 50 : isAcross ? 58 : 44;
  const ticksFor = scale.isLog ? logTicks : isFullTurn(scale) && !isToScale ? turnTicks : evenTicks;
  for (let count = Math.max(3, length / spacing); ; count--) {
    const ticks = ticksFor(scale, isToScale ? count : Math.round(count), isWhole);
    const room = (index: number): number =>
      isAcross ? widthOf(ticks.labels[index], TICK_SIZE) + 8 : TICK_SIZE + 2;
    const isCrowded = ticks.values.some(
      (value, index) =>
        index > 0 &&
        length * Math.abs(scale.share(value) - scale.share(ticks.values[index - 1])) <
          (room(index) + room(index - 1)) / 2,
    );
    if (!isCrowded) return ticks;
    if (count > 2) continue;
    const isKept = (_: unknown, index: number): boolean => index === 0 || index === ticks.values.length - 1;
    return { ...ticks, values: ticks.values.filter(isKept), labels: ticks.labels.filter(isKept) };
  }
}
