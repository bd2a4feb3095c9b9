// The frame, ticks and labels round the data, and the colour bar beside them.
import type { Box, Mark } from '../figure.js';
import { GRID, LABEL_SIZE, TICK_LENGTH, TICK_SIZE } from '../style.js';
import { shortened, widthOf } from '../text/text.js';
import { type Colors, LEVELS } from './colors.js';
import { hairlines, ringOf, textAt } from './marks.js';
import type { Ticks } from './ticks.js';
import type { Viewport } from './viewport.js';

const [BAR_GAP, BAR_WIDTH, POINT_LENGTH] = [12, 12, 8];
/** From an axis to the labels of its ticks. */
const LABEL_GAP = TICK_LENGTH + 3;

/** To the middle of a pixel, so that a hairline is sharp. */
const crisp = (place: number): number => Math.round(place - 0.5) + 0.5;

const widest = ({ labels }: Ticks): number =>
  Math.ceil(Math.max(0, ...labels.map((label) => widthOf(label, TICK_SIZE))));

/** What an upright axis takes beside its line. */
export const roomBeside = (ticks: Ticks, label: string): number =>
  LABEL_GAP + widest(ticks) + (label ? 26 : 8);
export const roomBelow = (ticks: Ticks, label: string): number => (label || ticks.note ? 42 : 26);
export const roomOfBar = (ticks: Ticks, label: string): number =>
  BAR_GAP + Math.ceil(Math.max(BAR_WIDTH + roomBeside(ticks, label), widthOf(ticks.note, TICK_SIZE) + 6));

function tickLines({ values, minor }: Ticks, line: (value: number, length: number) => number[]): Mark {
  return hairlines([
    ...minor.map((value) => line(value, TICK_LENGTH / 2)),
    ...values.map((value) => line(value, TICK_LENGTH)),
  ]);
}

/** `side` is −1 for ticks to the left of the line at `x`, and 1 for ticks to its right. */
function uprightTicks(ticks: Ticks, x: number, side: number, down: (value: number) => number): Mark[] {
  return [
    tickLines(ticks, (value, length) => [x, crisp(down(value)), x + side * length, crisp(down(value))]),
    ...ticks.values.map((value, index) =>
      textAt(
        ticks.labels[index],
        x + side * LABEL_GAP,
        crisp(down(value)) + 3.5,
        TICK_SIZE,
        side < 0 ? 'end' : 'start',
      ),
    ),
  ];
}

function uprightLabel(label: string, x: number, [, top, , height]: Box): Mark {
  const text = shortened(label, LABEL_SIZE, height + 2 * Math.min(top - 2, 14));
  return { ...textAt(text, x, top + height / 2, LABEL_SIZE, 'middle'), isUpright: true };
}

export function gridLines(viewport: Viewport, xTicks: Ticks, yTicks: Ticks): Mark {
  const [left, top, width, height] = viewport.box;
  const upright = xTicks.values
    .map((value) => crisp(viewport.across(value)))
    .map((x) => [x, top, x, top + height]);
  const level = yTicks.values
    .map((value) => crisp(viewport.down(value)))
    .map((y) => [left, y, left + width, y]);
  return hairlines([...upright, ...level], GRID);
}

/** With the frame. `room` is what `roomBeside` gave. */
export function leftAxis(viewport: Viewport, ticks: Ticks, label: string, room: number): Mark[] {
  const { box } = viewport;
  return [
    hairlines([ringOf(box)]),
    ...uprightTicks(ticks, box[0], -1, (value) => viewport.down(value)),
    uprightLabel(label, box[0] - room + 17, box),
    textAt(ticks.note, box[0], box[1] - 4, TICK_SIZE, 'start'),
  ];
}

export function bottomAxis(viewport: Viewport, ticks: Ticks, label: string): Mark[] {
  const [left, top, width, height] = viewport.box;
  const [bottom, across] = [top + height, (value: number): number => crisp(viewport.across(value))];
  const noteWidth = ticks.note ? widthOf(ticks.note, TICK_SIZE) + 8 : 0;
  const text = shortened(label, LABEL_SIZE, ticks.note ? width - noteWidth : width + 24);
  const middle = Math.min(
    width / 2,
    ticks.note ? width - noteWidth - widthOf(text, LABEL_SIZE) / 2 : Infinity,
  );
  return [
    tickLines(ticks, (value, length) => [across(value), bottom, across(value), bottom + length]),
    ...ticks.values.map((value, index) =>
      textAt(ticks.labels[index], across(value), bottom + 17.5, TICK_SIZE, 'middle'),
    ),
    textAt(text, left + middle, bottom + 34.5, LABEL_SIZE, 'middle'),
    textAt(ticks.note, left + width, bottom + 34.5, TICK_SIZE, 'end'),
  ];
}

/** To the right of the axes in `beside`. */
export function colorBar({ scale, table, label, isExceeded }: Colors, ticks: Ticks, beside: Box): Mark[] {
  const left = beside[0] + beside[2] + BAR_GAP;
  const [right, middle] = [left + BAR_WIDTH, left + BAR_WIDTH / 2];
  const [below, above] = isExceeded.map((isPointed) => (isPointed ? POINT_LENGTH : 0));
  const [top, bottom] = [beside[1] + above, beside[1] + beside[3] - below];
  const [lower, upper] = [
    [right, bottom, middle, bottom + below, left, bottom],
    [left, top, middle, top - above, right, top],
  ];
  const hex = (color: number[]): string =>
    `#${color.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
  const pixels = Uint8Array.from(table.toReversed().flatMap((color) => [...color, 255]));
  return [
    { kind: 'path', runs: [[...lower, left, bottom - 1, right, bottom - 1]], fill: hex(table[0]) },
    { kind: 'path', runs: [[...upper, right, top + 1, left, top + 1]], fill: hex(table[LEVELS - 1]) },
    {
      kind: 'raster',
      box: [left, top, BAR_WIDTH, bottom - top],
      rows: LEVELS,
      columns: 1,
      pixels,
      isSmooth: true,
    },
    hairlines([[...upper, ...lower, left, top]]),
    ...uprightTicks(ticks, right, 1, (value) => bottom + (top - bottom) * scale.share(value)),
    uprightLabel(label, right + roomBeside(ticks, label) - 9, beside),
    textAt(ticks.note, left, beside[1] - 7, TICK_SIZE, 'start'),
  ];
}
