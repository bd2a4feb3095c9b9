import { describe, expect, it } from 'vitest';
import { circle, rectangleMesh } from 'wellposed';
import * as plot from 'wellposed/plot';
import { tikhonov } from 'wellposed/regularize';
import { expectError } from '../support/expect-error.js';
import { range } from '../support/numbers.js';
import { BLUE, dotsOf, flawsOf, linesOf, marksOf, ORANGE, textsOf } from './marks.js';

const {
  plotConvergence,
  plotCurves,
  plotField,
  plotFit,
  plotGcv,
  plotImage,
  plotLCurve,
  plotPanels,
  plotShapes,
  toPng,
  toSvg,
} = plot;
const near = (points, digits = 1) => points.map((point) => point.map((part) => expect.closeTo(part, digits)));
const isBlueLine = ({ stroke }) => stroke === BLUE;

describe('curves', () => {
  it('lie where the ticks say, with a gap at NaN', () => {
    const figure = plotCurves({ x: [1, 2, 3, 4, 5], y: [3, 1, NaN, 2, 4] });
    expect(linesOf(figure, isBlueLine)).toEqual([
      near([
        [1, 3],
        [2, 1],
      ]),
      near([
        [4, 2],
        [5, 4],
      ]),
    ]);
  });

  it('have a band of 1.96 deviations, and a legend', () => {
    const figure = plotCurves([
      { y: [0, 0], std: 1, role: 'estimate' },
      { y: [1, 1], role: 'truth' },
    ]);
    const heights = linesOf(figure, ({ fill }) => fill === BLUE)
      .flat()
      .map(([, y]) => Math.abs(y));
    expect(heights.length).toBeGreaterThan(3);
    for (const height of heights) expect(height).toBeCloseTo(1.96, 1);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(['estimate', '95 % band', 'truth']));
  });

  it('are cut at the ends of a range', () => {
    expect(linesOf(plotCurves({ x: [0, 4], y: [0, 4] }, { yRange: [1, 2] }), isBlueLine)).toEqual([
      near([
        [1, 1],
        [2, 2],
      ]),
    ]);
  });

  it('keep a lone spike among very many points, in a small file', () => {
    const figure = plotCurves({ y: new Float64Array(200_000).map((_, at) => (at === 123_457 ? 5 : at % 2)) });
    expect(
      Math.max(
        ...linesOf(figure, isBlueLine)
          .flat()
          .map(([, y]) => y),
      ),
    ).toBeCloseTo(5, 1);
    expect(toSvg(figure).length).toBeLessThan(60_000);
  });
});

describe('degenerate values', () => {
  const lists = {
    'one value': [3],
    zeros: [0, 0],
    'a constant': [-7e-9, -7e-9],
    'rounding error': [1, 1 + Number.EPSILON],
    'a narrow range': [1e9, 1e9 + 0.01],
    'the widest range': [-Number.MAX_VALUE, Number.MAX_VALUE],
    'subnormal numbers': [0, Number.MIN_VALUE],
    'nothing known': [NaN, NaN],
  };
  it.each(Object.entries(lists))('draw cleanly: %s', (_, y) => {
    const figures = [
      plotCurves({ x: y, y, std: 0 }),
      plotImage([y, y], { contours: 3 }),
      plotFit({ readings: y, fitted: y.toReversed() }),
      plotShapes({ points: y.map((value) => [value, value]) }),
    ];
    for (const figure of figures) {
      expect(flawsOf(figure)).toEqual([]);
      expect(toSvg(figure).replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined/);
      expect(textsOf(figure).length).toBeGreaterThan(3);
    }
  });

  it('say that there is nothing to show', () => {
    expect(textsOf(plotCurves({ y: [NaN] }))).toContain('no data');
    expect(textsOf(plotImage([[NaN]]))).toContain('no data');
    expect(textsOf(plotConvergence({ history: [] }))).toContain('no iterations');
  });
});

describe('long text', () => {
  it.each([{}, { width: 200, height: 160 }])('is shortened to fit a figure of %j', (size) => {
    const long = 'Temperature of the wall '.repeat(20);
    const series = range(40).map((index) => ({ y: [index, 1e7 * index], label: `${index} ${long}` }));
    expect(flawsOf(plotCurves(series, { title: long, xLabel: long, yLabel: long, ...size }))).toEqual([]);
  });
});

describe('maps', () => {
  const firstColor = (figure) => [...marksOf(figure, 'raster')[0].pixels.subarray(0, 3)];
  const [darkViolet, darkBlue] = [
    [68, 1, 84],
    [5, 48, 97],
  ];

  it('diverge about 0 for signed values, but not for a few that stray below it', () => {
    expect(firstColor(plotImage([[-1, 0.5, 1]]))).toEqual(darkBlue);
    expect(firstColor(plotImage([[-0.5, ...range(99).map(() => 1)]]))).toEqual(darkViolet);
  });

  it('put contours at their level, and the extent to scale', () => {
    const bowl = range(40).map((row) =>
      range(80).map((column) => Math.hypot(row - 19.5, column - 39.5) / 20),
    );
    const figure = plotImage(bowl, { extent: [-2, 2, -1, 1], contours: [0.75] });
    const [, , width, height] = marksOf(figure, 'raster')[0].box;
    expect(width / height).toBeCloseTo(2, 2);
    const [ring] = linesOf(figure, ({ opacity }) => opacity < 1);
    expect(ring.length).toBeGreaterThan(50);
    for (const point of ring) expect(Math.hypot(...point)).toBeCloseTo(0.75, 1);
  });

  it('show a field on a mesh with y upwards', () => {
    const mesh = rectangleMesh({ divisions: 2 });
    const nodal = mesh.nodes.data.filter((_, at) => at % 2 === 1);
    const figure = plotField(
      { mesh, nodal },
      { colorMap: 'gray', range: [0, 1], extent: [0, 1, 0, 1], samples: 8 },
    );
    const { pixels } = marksOf(figure, 'raster')[0];
    range(8).forEach((row) =>
      expect(Math.abs(pixels[32 * row] - 256 * (1 - (row + 0.5) / 8))).toBeLessThanOrEqual(1),
    );
  });
});

describe('shapes', () => {
  it('keep a circle round', () => {
    const figure = plotShapes({ shape: circle({ center: [5, 1], radius: 2 }) }, { width: 600, height: 300 });
    const [run] = figure.marks.find(isBlueLine).runs;
    const [wide, high] = [0, 1]
      .map((axis) => run.filter((_, at) => at % 2 === axis))
      .map((places) => Math.max(...places) - Math.min(...places));
    expect(wide / high).toBeCloseTo(1, 2);
    for (const [x, y] of linesOf(figure, isBlueLine)[0]) expect(Math.hypot(x - 5, y - 1)).toBeCloseTo(2, 1);
  });
});

describe('a fit', () => {
  it('shows each misfit in units of its noise', () => {
    const figure = plotFit({ readings: [1, 2, 5], fitted: [1, 1.9, 5.4], noise: [1, 0.1, 0.2] });
    const [, misfits] = figure.marks.filter(({ kind }) => kind === 'dots');
    const [zero, one, minusTwo] = misfits.centers.filter((_, at) => at % 2 === 1);
    expect(one).toBeLessThan(zero);
    expect((minusTwo - zero) / (one - zero)).toBeCloseTo(-2, 2);
    expect(textsOf(figure)).toContain('misfit / noise');
  });
});

describe('the choice of a weight', () => {
  const operator = range(30).map((row) => range(30).map((column) => Math.exp(-((row - column) ** 2) / 18)));
  const data = operator.map(
    (row, at) =>
      row.reduce((sum, entry, column) => sum + entry * Math.sin(column / 5), 0) + Math.sin(13 * at * at) / 20,
  );
  const result = tikhonov({ operator, data }, { regularization: 'gcv' });

  it('is marked at the least GCV score', () => {
    const figure = plotGcv(result);
    const heights = figure.marks
      .find(isBlueLine)
      .runs.flat()
      .filter((_, at) => at % 2 === 1);
    const { centers } = figure.marks.find(({ fill }) => fill === ORANGE);
    expect(Math.abs(centers[1] - Math.max(...heights))).toBeLessThan(0.5);
    expect(textsOf(figure)).toEqual(
      expect.arrayContaining(['GCV score', expect.stringMatching(/^weight .* \(gcv\)$/)]),
    );
  });

  it('is marked on the L-curve at the misfit of the solution', () => {
    const misfit = Math.hypot(...data.map((reading, at) => reading - result.fitted[at]));
    const [[x]] = dotsOf(plotLCurve(result, { xScale: 'linear', yScale: 'linear', xRange: [0, 1] }), ORANGE);
    expect(x).toBeCloseTo(misfit, 2);
  });
});

describe('convergence', () => {
  it('falls in a straight line where it is geometric', () => {
    const figure = plotConvergence({ history: [1, 1e-2, 1e-4].map((residual) => ({ residual })) });
    const [[, first, , second, , third]] = figure.marks.find(isBlueLine).runs;
    expect(second - first).toBeGreaterThan(100);
    expect(third - second).toBeCloseTo(second - first, 1);
  });
});

describe('bad input', () => {
  const y = [1, 2];
  const figure = plotCurves({ y });
  const mesh = rectangleMesh({ divisions: 1 });
  it.each([
    [/curves/, () => plotCurves([])],
    [/curves/, () => plotCurves(null)],
    [/curves\.y\[1\].*Infinity/, () => plotCurves({ y: [1, Infinity] })],
    [/curves\[0\]\.x/, () => plotCurves([{ x: [1], y }])],
    [/curves\.std/, () => plotCurves({ y, std: -1 })],
    [/one kind of band/, () => plotCurves({ y, std: 1, lower: 0, upper: 3 })],
    [/curves\.color/, () => plotCurves({ y, color: 'red" onload="' })],
    [/xlabel.*xLabel/, () => plotCurves({ y }, { xlabel: 'x' })],
    [/options\.title/, () => plotCurves({ y }, { title: 3 })],
    [/options\.width/, () => plotCurves({ y }, { width: 1e9 })],
    [/options\.yRange/, () => plotCurves({ y }, { yRange: [1, 1] })],
    [/no y is above 0/, () => plotCurves({ y: [-1, 0] }, { yScale: 'log' })],
    [/image/, () => plotImage([[1, 2], [3]])],
    [/image/, () => plotImage([])],
    [/options\.extent/, () => plotImage([y], { extent: [0, 0, 0, 1] })],
    [/options\.colorMap/, () => plotImage([y], { colorMap: 'jet' })],
    [/options\.contours/, () => plotImage([y], { contours: 1e6 })],
    [/field/, () => plotField({})],
    [/field\.nodal/, () => plotField({ mesh, nodal: [1] })],
    [/options\.quantity/, () => plotField({ mesh, nodal: [1, 2, 3, 4] }, { quantity: 'von-mises' })],
    [/shapes\.points/, () => plotShapes({ points: [[1, 2, 3]] })],
    [/fitted has size/, () => plotFit({ readings: y, fitted: [1] })],
    [/try plotConvergence/, () => plotLCurve({ history: [] })],
    [/history/, () => plotConvergence({})],
    [/figures/, () => plotPanels([])],
    [/options\.columns/, () => plotPanels([figure], { columns: 0 })],
    [/solver/, () => plot.plotResult('reconstrukt', {}, {})],
    [/result has no image/, () => plot.plotResult('reconstruct', {}, {})],
    [/not what findVoids returned/, () => plot.plotResult('findVoids', {}, { voids: 1 })],
    [/figure/, () => toSvg('<svg/>')],
    [/figure\.version/, () => toSvg({ ...figure, version: 2 })],
    [/stroke/, () => toSvg({ ...figure, marks: [{ kind: 'path', runs: [], stroke: '"><b>' }] })],
    [/options\.scale/, () => toPng(figure, { scale: NaN })],
  ])('is refused with %s', (message, action) => expectError(action, 'INVALID_INPUT', message));

  it('is refused if the picture would not fit in memory', () => {
    expectError(() => toPng(figure, { scale: 16, maxMemory: 2 ** 24 }), 'TOO_LARGE', /options\.scale/);
  });
});
