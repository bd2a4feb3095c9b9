import type { Matrix } from 'wellposed';
import { plotFit, plotShapes, type ShapeSeries } from 'wellposed/plot';
import * as experiment from '../experiments/pit.js';
import { plusMinus, short } from '../format.js';
import { CHART_HEIGHT, convergence, lookOf, placed, rowsOf, sensorsAt } from './drawing.js';
import { clamp, evenStops, hundredths, type Panel } from './panel.js';

type Problem = ReturnType<typeof experiment.measure>;

/** The wall through these vertices, between its fixed ends. */
function wallThrough(vertices: number[][]): number[][] {
  const inOrder = vertices[0][0] > vertices[vertices.length - 1][0] ? vertices.toReversed() : vertices;
  return [[0, 10], ...inOrder, [40, 10]];
}

export const pit: Panel<typeof experiment.settings, 'findPolygonalBoundary', Matrix, Problem> = {
  id: 'pit',
  tab: 'Pit',
  family: 'Shapes',
  title: 'How deep is the pit?',
  story:
    'A current runs along a bar whose back has corroded, and only its face can be reached. The voltage there gives the hidden wall. Drag the tip of the pit.',
  solver: 'findPolygonalBoundary',
  experiment,
  controls: [
    { name: 'width', label: 'Width', unit: 'mm', stops: evenStops(4, 16, 1) },
    { name: 'noise', label: 'Noise', stops: [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1] },
  ],
  handle: {
    label: 'the tip of the pit',
    step: 0.5,
    place: ({ x, y }) => [x, y],
    movedTo: ([x, y]) => ({ x: hundredths(clamp(x, 9, 31)), y: hundredths(clamp(y, 2.5, 9)) }),
  },
  methods: {
    default: { name: 'Levenberg–Marquardt', options: {} },
    paper: { name: 'Brakhage’s iteration', options: { method: 'brakhage' } },
  },
  draw({ settings, problem, tracks, half, full }) {
    const { domain, face, pitOf } = experiment;
    const found = tracks.flatMap((track): ShapeSeries[] => {
      const vertices = track.result?.vertices ?? track.estimate?.();
      return vertices
        ? [{ ...lookOf(track), points: wallThrough(rowsOf(vertices)), style: 'line-points' }]
        : [];
    });
    const shapes: ShapeSeries[] = [
      { shape: domain, role: 'boundary', color: '#b4bac2' },
      ...found,
      { points: wallThrough(pitOf(settings)), role: 'truth' },
      sensorsAt(face),
    ];
    const [voltages, fitted] = [problem?.value, tracks[0].result?.fitted.value];
    return [
      placed([10, 2], [30, 8], (pins) =>
        plotShapes([...shapes, pins], {
          title: 'The bar, in millimetres',
          xLabel: '',
          yLabel: '',
          xRange: [-1, 41],
          yRange: [-1.5, 11.5],
          width: full,
          height: Math.round(0.31 * full) + 95,
        }),
      ),
      voltages &&
        fitted &&
        plotFit(
          { x: face.map(([x]) => x), readings: voltages.readings, fitted, noise: settings.noise },
          {
            title: 'Voltages against fit',
            xLabel: 'x',
            yLabel: 'voltage',
            width: half,
            height: CHART_HEIGHT,
          },
        ),
      convergence(tracks, half),
    ];
  },
  facts: ({ deepest, lostArea }, { y, width }) => [
    [`Depth (truth ${short(10 - y)})`, plusMinus(deepest.loss, deepest.std)],
    [`Lost area (truth ${short(((10 - y) * width) / 2)})`, plusMinus(lostArea.value, lostArea.std)],
  ],
};
