// The rows of variational Bayes.
const range = (count) => Array.from({ length: count }, (_, index) => index);
const jitter = (index) => ((index * index * 37) % 101) / 5000 - 0.01;
const operator = range(20).map((row) =>
  range(12).map((column) => 1 / (1 + (row / 1.7 - column) * (row / 1.7 - column))),
);
const blur = (x) => operator.map((row) => row.reduce((sum, entry, column) => sum + entry * x[column], 0));
const data = blur(range(12).map((column) => (column < 5 ? 0.2 : 1))).map((exact, row) => exact + jitter(row));

export const variationalCases = {
  variationalBayes({ wellposed: { variationalBayes } }) {
    const problem = { operator, data, penalty: 'first-difference', functionals: range(12) };
    const model = (x) => blur(x.map((own) => own + (own * own * own) / 10));
    return [
      variationalBayes(problem, { samples: 2, covariance: true }),
      variationalBayes(problem, { preset: 'paper', method: 'point-estimate' }),
      variationalBayes(problem, { method: 'grid' }),
      variationalBayes(problem, { method: 'matrix-free', probes: 4 }),
      variationalBayes(problem, { method: 'gibbs', draws: 200 }),
      variationalBayes({ ...problem, exponent: 1 }, { method: 'metropolis-hastings', draws: 200 }),
      variationalBayes({ model, data, start: range(12).fill(0.5), penalty: 'first-difference', lower: 0 }),
    ];
  },
  hiddenWall({ wellposed: { prepareVariationalBayes, rectangleMesh, simulateHiddenWall } }) {
    const mesh = rectangleMesh({ to: [1, 0.25], divisions: [8, 2] });
    const points = range(16).map((index) => [index / 15, 0]);
    return ['value', 'coefficient'].map((unknown) => {
      const body = { mesh, hidden: 'top', unknown, parts: { bottom: { flux: 1 } } };
      const sensors = { value: { points, noise: 0.002 } };
      const { readings } = simulateHiddenWall({ ...body, profile: ([x]) => 1 + x * x, sensors }).readings
        .value;
      const { solve } = prepareVariationalBayes({ ...body, ...sensors });
      return [
        solve({ value: readings }),
        solve({ value: readings }, { method: 'metropolis-hastings', draws: 100 }),
      ];
    });
  },
};
