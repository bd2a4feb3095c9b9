// The rows of the solver for Robin patches.
const points = Array.from({ length: 16 }, (_, index) => [(index + 0.5) / 8, 0.5]);

export const patchCases = {
  recoverRobinPatches({ wellposed: { recoverRobinPatches, rectangleMesh, simulateRobinPatches } }) {
    const meshOf = (divisions) => rectangleMesh({ to: [2, 0.5], divisions });
    const simulated = (changes) => {
      const parts = { top: { flux: [1, ([x]) => x] }, bottom: { ambient: 2 } };
      const body = { hidden: 'bottom', breakpoints: [0.7, 1.3], parts, ...changes };
      const sensors = { value: { points, noise: 0.002 } };
      const { readings } = simulateRobinPatches({
        ...body,
        mesh: meshOf([11, 2]),
        coefficient: [1, 3, 0.5],
        sensors,
      });
      return { ...body, ...readings, mesh: meshOf([8, 2]) };
    };
    const modulation = { times: [0, 0.4], values: [1, 0] };
    const [steady, pulsed] = [{}, { transient: { times: [0.3, 1], initial: 2, modulation } }].map(simulated);
    return [
      recoverRobinPatches({ ...steady, breakpoints: [0.6, 1.5], free: { breakpoints: true } }),
      recoverRobinPatches(steady, { misfit: 'kohn-vogelius', method: 'conjugate-gradient', order: 1 }),
      recoverRobinPatches(pulsed, { order: 2 }),
      recoverRobinPatches(pulsed, { misfit: 'kohn-vogelius', order: 1, timeStep: 0.05 }),
    ];
  },
};
