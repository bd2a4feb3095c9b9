// Electrodes, how they are driven and read, and their voltages.
import type { MatrixInput, VectorInput } from '../../common/shapes.js';

/** Electrodes by their middles: `points` on the boundary or, on a circle, `degrees` anticlockwise from the x axis. */
export type ElectrodePlaces = ({ points: MatrixInput } | { degrees: VectorInput }) & {
  /** Along the boundary: one length, or one for each. */
  width: number | VectorInput;
};

export interface ElectrodePatterns {
  /** Electrodes × patterns: the current that enters the body. Each column sums to 0. */
  currents: MatrixInput;
  /** Electrodes × channels: a channel reads the sum of these times the electrodes' potentials, whose mean is 0. */
  measurements: MatrixInput;
}

/** Channels × patterns, or a flat list with one pattern after another. NaN marks a missing reading. */
export type ElectrodeVoltages = MatrixInput | VectorInput;

export interface ElectrodeReadings<Voltages = ElectrodeVoltages> {
  voltages: Voltages;
  /** The voltages of the uniform body. */
  baseline: Voltages;
}
