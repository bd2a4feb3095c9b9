// Drive patterns, and voltages of a disk from its Fourier series, which owe nothing to the library.
import { imageFromElectrodes, simulateElectrodes } from 'wellposed';
import { largest, normalVector, range, relativeDistance } from './numbers.js';

/** A column for each electrode, with 1 there and −1 at the one `gap` further. */
export const pairsOf = (count, gap = 1) =>
  range(count).map((row) =>
    range(count).map((column) => Number(row === column) - Number(row === (column + gap) % count)),
  );

/** Cosines, then sines: every electrode carries current in each. */
export const wavesOf = (count) =>
  range(count).map((row) =>
    range(count - 1, 1, 1).map((wave) =>
      wave <= count / 2
        ? Math.cos((2 * Math.PI * wave * row) / count)
        : Math.sin((2 * Math.PI * (wave - Math.floor(count / 2)) * row) / count),
    ),
  );

export const onCircle = (count, radius) =>
  range(count, (2 * Math.PI) / count).map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);

/** A conductivity of 1 but for some discs. Each is a centre, a radius and a conductivity. */
export const spots =
  (...all) =>
  ([x, y]) =>
    all.find(([[u, v], radius]) => Math.hypot(x - u, y - v) < radius)?.[2] ?? 1;

/** Electrodes that cover half of a circle. */
export const ringOf = (count, radius = 1) => ({
  degrees: range(count, 360 / count),
  width: (Math.PI * radius) / count,
});

/**
 * Channels × patterns for a unit disk of unit conductivity, whose electrodes spread their current evenly. Its centre has a
 * disc of the `radius` and the `contrast` (1 − σ)/(1 + σ): 1 for a cavity, and −1 for metal.
 */
export function concentricVoltages(
  { electrodes: { degrees, width }, currents, measurements },
  radius,
  contrast,
) {
  const between = (first, second) =>
    range(2000, 1, 1).reduce((sum, k) => {
      const [q, mean] = [contrast * radius ** (2 * k), Math.sin((k * width) / 2) / ((k * width) / 2)];
      const wave = Math.cos((k * (first - second) * Math.PI) / 180);
      return sum + (((mean * mean * wave) / (Math.PI * k)) * (1 + q)) / (1 - q);
    }, 0);
  const times = (rows, columns) =>
    rows.map((row) =>
      columns[0].map((_, column) => row.reduce((sum, entry, at) => sum + entry * columns[at][column], 0)),
    );
  const potentials = times(
    degrees.map((first) => degrees.map((second) => between(first, second))),
    currents,
  );
  return times(
    measurements[0].map((_, channel) => measurements.map((row) => row[channel])),
    potentials,
  );
}

/** With noise of a share of the largest voltage. */
export function noisy(voltages, share, seed) {
  const [level, draws] = [share * largest(voltages.data), normalVector(voltages.data.length, seed)];
  return { ...voltages, data: voltages.data.map((voltage, at) => voltage + level * draws[at]) };
}

/** The change of the voltages that an image claims, against central differences of the forward model along that image. */
export function jacobianError({ voltages, baseline, ...body }) {
  const { change, fitted, background } = imageFromElectrodes({ ...body, voltages, baseline });
  const [{ conductivity, contactImpedance }, step] = [background, 1e-3 / largest(change)];
  const [ahead, behind] = [step, -step].map((own) => {
    const nodal = change.map((share) => conductivity * (1 + own * share));
    const problem = { ...body, conductivity: { nodal }, contactImpedance };
    return simulateElectrodes(problem, { order: 1 }).readings.voltages.data;
  });
  return relativeDistance(
    fitted.voltages.data.map((voltage, at) => voltage - baseline.data[at]),
    ahead.map((voltage, at) => (voltage - behind[at]) / (2 * step)),
  );
}

/** With NaN wherever a channel reads an electrode that carries current. */
export const withoutDriven = (voltages, { currents, measurements }) => ({
  ...voltages,
  data: voltages.data.map((voltage, at) => {
    const [channel, pattern] = [Math.floor(at / voltages.columns), at % voltages.columns];
    return currents.some((row, electrode) => row[pattern] && measurements[electrode][channel])
      ? NaN
      : voltage;
  }),
});
