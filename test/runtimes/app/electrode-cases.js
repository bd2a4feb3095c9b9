// The rows of the electrode solvers.
const indices = (count) => Array.from({ length: count }, (_, index) => index);
const pairsOf = (gap) =>
  indices(10).map((row) =>
    indices(10).map((column) => Number(row === column) - Number(row === (column + gap) % 10)),
  );

function tank({ circle, simulateElectrodes }) {
  const setUp = {
    domain: circle({ radius: 1 }),
    electrodes: { degrees: indices(10).map((index) => 36 * index), width: 0.3 },
    currents: pairsOf(3),
    measurements: pairsOf(1),
  };
  const conductivity = ([x, y]) => ((x - 0.3) * (x - 0.3) + (y + 0.2) * (y + 0.2) < 0.09 ? 1e-3 : 1);
  const { readings } = simulateElectrodes(
    { ...setUp, conductivity, baselineConductivity: 1, contactImpedance: 0.1, noise: 1e-3 },
    { size: 0.25 },
  );
  return { ...setUp, ...readings };
}

export const electrodeCases = {
  imageFromElectrodes({ wellposed }) {
    const { voltages, ...setUp } = { ...tank(wellposed), grid: { rows: 16, columns: 16, pixelSize: 0.125 } };
    const gappy = { ...voltages, data: voltages.data.map((own, at) => (at % 7 ? own : NaN)) };
    return [
      voltages,
      wellposed.imageFromElectrodes({ ...setUp, voltages }, { size: 0.3 }),
      wellposed.prepareElectrodeImage(setUp, { size: 0.3, regularization: 1e-3 }).solve({ voltages: gappy }),
    ];
  },
  'findVoids from electrodes': ({ wellposed }) => wellposed.findVoids(tank(wellposed), { maxIterations: 20 }),
};
