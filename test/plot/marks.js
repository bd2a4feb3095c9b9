// Reads a figure as a viewer would.
import { widthOf } from '../../src/plot/text/text.js';

/** Those of one kind, each with the `origin` of its group. */
export const marksOf = ({ marks }, kind, origin = [0, 0]) =>
  marks.flatMap((mark) => {
    if (mark.kind !== 'group') return mark.kind === kind ? [{ ...mark, origin }] : [];
    return marksOf(mark, kind, [origin[0] + mark.offset[0], origin[1] + mark.offset[1]]);
  });

export const textsOf = (figure) => marksOf(figure, 'text').map(({ text }) => text);

/** Left, top, right and bottom. */
function boxOf({ text, x, y, size, anchor, isUpright, origin }) {
  const width = widthOf(text, size);
  const start = -width * { start: 0, middle: 0.5, end: 1 }[anchor];
  const [above, below] = [0.72 * size, 0.2 * size];
  const box = isUpright ? [-above, -start - width, below, -start] : [start, -above, start + width, below];
  return box.map((place, at) => place + [x, y][at % 2] + origin[at % 2]);
}

/** The texts that leave the figure or lie on one another. */
export function flawsOf(figure) {
  const texts = marksOf(figure, 'text');
  const boxes = texts.map(boxOf);
  return boxes.flatMap(([left, top, right, bottom], index) => [
    ...(left >= 0 && top >= 0 && right <= figure.width && bottom <= figure.height
      ? []
      : [`${texts[index].text} is clipped`]),
    ...boxes
      .slice(0, index)
      .flatMap((other, at) =>
        left < other[2] && other[0] < right && top < other[3] && other[1] < bottom
          ? [`${texts[index].text} lies on ${texts[at].text}`]
          : [],
      ),
  ]);
}

/** From a place in a figure of one linear panel to its data, by the labels of the ticks alone. */
function readerOf(figure) {
  const numbers = marksOf(figure, 'text')
    .map((mark) => ({ ...mark, value: Number(mark.text.replace('−', '-')) }))
    .filter(({ value }) => !Number.isNaN(value));
  const along = (anchor, placeOf) => {
    const ticks = numbers.filter((mark) => mark.anchor === anchor);
    const [first, last] = [ticks[0], ticks.at(-1)];
    const slope = (last.value - first.value) / (placeOf(last) - placeOf(first));
    return (place) => first.value + slope * (place - placeOf(first));
  };
  // A label's baseline lies 3.5 pixels below its tick.
  const [across, up] = [along('middle', ({ x }) => x), along('end', ({ y }) => y - 3.5)];
  return (run) =>
    Array.from({ length: run.length / 2 }, (_, at) => [across(run[2 * at]), up(run[2 * at + 1])]);
}

/** The runs within the axes, and not in the legend, of the paths that `test` picks, in the units of the data. */
export const linesOf = (figure, test) =>
  figure.marks
    .filter((mark) => mark.kind === 'path' && test(mark))
    .flatMap(({ runs }) => runs.map(readerOf(figure)));

export const dotsOf = (figure, color) =>
  figure.marks
    .filter(({ kind, fill }) => kind === 'dots' && fill === color)
    .flatMap(({ centers }) => readerOf(figure)(centers));

export const panelOf = (figure, index) => ({ marks: figure.marks[index].marks });

export const [BLUE, ORANGE, PINK] = ['#0072b2', '#d55e00', '#cc79a7'];
