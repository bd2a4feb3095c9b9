// The forward model of `findBiharmonicBoundary`.
import { checkFields, isRecord } from '../../common/checks.js';
import type { Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { pointMatrix } from '../../discretization/geometry/points.js';
import { AXES, ORIGIN, Probes, slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import type { Field } from '../../discretization/mfs/field.js';
import {
  laplacianTerm,
  orderOf,
  PLATE_QUANTITIES,
  type PlateQuantity,
} from '../../discretization/mfs/plate-readings.js';
import { respond } from '../../discretization/mfs/respond.js';
import { placeSensors, readNoise, SENSOR_FIELDS } from '../../discretization/sensors/channels.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import type { SensorReadings, Sensors } from '../../discretization/sensors/types.js';
import { Walls } from '../../discretization/sensors/walls.js';
import { type BiharmonicOptions, type BiharmonicProblem, solveBiharmonic } from './biharmonic.js';

export interface BiharmonicSimulation extends Omit<BiharmonicProblem, 'load' | 'pointLoads' | 'rigidity'> {
  sensors: Partial<Record<PlateQuantity, Sensors>>;
}

export interface SimulatedBiharmonic {
  /** The sensors with their normals and readings, ready for `findBiharmonicBoundary`. */
  readings: Partial<Record<PlateQuantity, SensorReadings<Float64Array> & { normals?: Matrix }>>;
  field: Field<'biharmonic'>;
  misfit: number;
  warnings: Warning[];
}

/** A third derivative on the wall is some 1e5 times less accurate than the fit. */
const TOLERANCE = 1e-9;

/** What sensors would read of the field that `solveBiharmonic` gives. Those with a `noise` get it added. */
export function simulateBiharmonicBoundary(
  problem: BiharmonicSimulation,
  options: BiharmonicOptions = {},
): SimulatedBiharmonic {
  const { sensors, ...forward } = checkFields('problem', problem, [
    'domain',
    'value',
    'normalDerivative',
    'parts',
    'jumps',
    'sensors',
  ]);
  checkFields('sensors', sensors, PLATE_QUANTITIES);
  const walls = new Walls('domain', forward.domain, false);
  const channels = PLATE_QUANTITIES.filter((name) => sensors[name] !== undefined).map((name) => {
    const given = checkFields(`sensors.${name}`, sensors[name] as Sensors, SENSOR_FIELDS);
    const placed = placeSensors(walls, `sensors.${name}`, given, orderOf(name) % 2 === 1);
    return { name, given, placed, levels: readNoise(`sensors.${name}.noise`, given.noise, placed.length) };
  });
  const { field, misfit, warnings } = solveBiharmonic(
    forward,
    isRecord(options) ? { tolerance: TOLERANCE, ...options } : options,
  );
  const probes = new Probes([valueProbe(ORIGIN), slopeProbe(ORIGIN, AXES[0]), slopeProbe(ORIGIN, AXES[1])]);
  const read = channels.map(({ name, given, placed, levels }) => {
    const [value, dx, dy] = respond(
      orderOf(name) > 1 ? field.terms.map(laplacianTerm) : field.terms,
      probes,
      pointMatrix(placed.map(({ position }) => position)),
    );
    const isSlope = orderOf(name) % 2 === 1;
    const values = isSlope
      ? Float64Array.from(placed, ({ normal }, index) => normal[0] * dx.re[index] + normal[1] * dy.re[index])
      : value.re;
    return {
      name,
      values,
      levels,
      sensors: { ...given, ...(isSlope && { normals: pointMatrix(placed.map(({ normal }) => normal)) }) },
    };
  });
  addNoise(options.seed ?? 0, read);
  return {
    readings: Object.fromEntries(
      read.map(({ name, values, sensors: own }) => [name, { ...own, readings: values }]),
    ),
    field,
    misfit,
    warnings,
  };
}
