// The rows of expectation propagation.
const range = (count) => Array.from({ length: count }, (_, index) => index);

export const propagationCases = {
  expectationPropagation({ wellposed: { expectationPropagation, simulateCounts } }) {
    const geometry = { kind: 'parallel', degrees: range(9).map((view) => 20 * view), cells: 8 };
    const setUp = { operator: { geometry, grid: { rows: 6, columns: 6 } }, background: 0.5 };
    const activity = range(36).map((pixel) => (pixel % 6 < 3 ? 0 : pixel < 18 ? 2 : 40));
    const simulated = simulateCounts({ ...setUp, activity });
    const problem = { ...setUp, ...simulated.readings, functionals: range(36) };
    return [
      simulated,
      ...[
        { method: 'serial', constraint: 'rate' },
        { method: 'serial-cholesky', regularization: 0.2 },
        { method: 'parallel', nonNegative: true, samples: 2 },
        { method: 'diagonal', samples: 2 },
        { method: 'laplace', regularization: 0.2 },
        { method: 'hamiltonian', regularization: 0.2, draws: 30 },
        { method: 'mlem' },
      ].map((options) => expectationPropagation(problem, options)),
    ];
  },
};
