// The rows of the reaction-rate solver.
const times = Array.from({ length: 40 }, (_, index) => (index + 1) / 40);
const rate = (time) => 1 + 4 * time * (1 - time);

export const reactionCases = {
  recoverReactionRate({ wellposed }) {
    const { intervalMesh, rectangleMesh, recoverReactionRate, simulateReactionRate } = wellposed;
    const problemOf = (meshOf, points, changes) => {
      const body = { fractionalOrder: 0.6, initial: ([x]) => 1 + x * x, source: 1, ...changes };
      const { value } = simulateReactionRate(
        { ...body, mesh: meshOf({ divisions: 7 }), rate, sensors: { value: { points, times, noise: 1e-3 } } },
        { substeps: 4 },
      ).readings;
      return { ...body, mesh: meshOf({ divisions: 5 }), value: { ...value, noise: undefined } };
    };
    const plate = problemOf(rectangleMesh, [[0.3, 0.6]]);
    const rod = problemOf(intervalMesh, [0.2, 0.7], { nonlinearSource: [0, 2, -1] });
    return [
      recoverReactionRate(plate, { snapshots: [0.5] }),
      recoverReactionRate(plate, { method: 'fixed-point' }),
      recoverReactionRate(rod),
      recoverReactionRate(rod, { method: 'corrected', steps: 'balancing' }),
    ];
  },
  streamReactionRate({ wellposed: { fractionalDerivative, intervalMesh, streamReactionRate } }) {
    const readings = times.map((time) => 1 / (1 + time));
    const { push } = streamReactionRate({
      mesh: intervalMesh({ divisions: 8 }),
      fractionalOrder: 0.4,
      initial: 1,
      timeStep: 1 / 40,
      value: { points: [0.3], noise: 1e-3 },
    });
    return [
      readings.map((reading) => push(reading)),
      fractionalDerivative(readings, { fractionalOrder: 0.4 }),
    ];
  },
};
