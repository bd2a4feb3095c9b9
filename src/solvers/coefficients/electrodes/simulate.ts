// The voltages of the complete electrode model.
import { type Scope, withScope } from '../../../../bindings/scope.js';
import { checkFields, checkNumber, optional } from '../../../common/checks.js';
import { invalidInput } from '../../../common/errors.js';
import { requireMemory } from '../../../common/memory-budget.js';
import type { Matrix } from '../../../common/shapes.js';
import { checkMaxMemory, checkSeed } from '../../../common/solver.js';
import { toFiniteVector } from '../../../common/upload.js';
import { Electrodes } from '../../../discretization/fem/electrodes.js';
import { type Datum, samplesOf } from '../../../discretization/fem/functions.js';
import { fieldsOfPatterns } from '../../../discretization/fem/poisson.js';
import { readOrder, Space } from '../../../discretization/fem/space.js';
import { ElectrodeScheme } from '../../../discretization/sensors/electrode-scheme.js';
import type { ElectrodeReadings } from '../../../discretization/sensors/electrode-types.js';
import { addNoise } from '../../../discretization/sensors/simulated.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { uploaded } from '../../../numerics/linalg/core/transfer.js';
import { sum } from '../../../numerics/vector.js';
import { BODY_FIELDS, readConductivity, readWiredMesh } from './body.js';
import { ElectrodeModel } from './model.js';
import type { ElectrodeSimulation, ElectrodeSimulationOptions, SimulatedElectrodes } from './types.js';

/** More than an image has, so that the two do not share their errors. */
const CELLS = 1200;

function readImpedances(given: unknown, count: number): number[] {
  const name = 'contactImpedance';
  return typeof given === 'object'
    ? Array.from(toFiniteVector(name, given, count), (own, index) => checkNumber(`${name}[${index}]`, own, 0))
    : new Array<number>(count).fill(checkNumber(name, given, 0));
}

/** A column for each pattern, less the mean potential of its electrodes. */
function patternFields(scope: Scope, { fields }: ElectrodeModel, scheme: ElectrodeScheme): CoreMatrix {
  const { electrodes, patterns, currentUnit } = scheme;
  const currents = uploaded(scope, patterns).block(0, 0, patterns.rows, electrodes - 1);
  const u = product(scope, fields, currents.scale(currentUnit), 'plain', 'transpose');
  const ones = CoreMatrix.over(scope.uninitialized(u.rows).fill(1));
  const own = u.block(u.rows - electrodes, 0, electrodes, u.columns);
  addProduct(u, -1 / electrodes, ones, product(scope, ones.block(0, 0, electrodes, 1), own, 'transpose'));
  return u;
}

/** The voltages that electrodes read on a plane body of any conductivity. */
export function simulateElectrodes(
  problem: ElectrodeSimulation & Required<Pick<ElectrodeSimulation, 'baselineConductivity'>>,
  options?: ElectrodeSimulationOptions,
): SimulatedElectrodes<ElectrodeReadings<Matrix>>;
export function simulateElectrodes(
  problem: ElectrodeSimulation,
  options?: ElectrodeSimulationOptions,
): SimulatedElectrodes;
export function simulateElectrodes(
  problem: ElectrodeSimulation,
  options: ElectrodeSimulationOptions = {},
): SimulatedElectrodes {
  checkFields('problem', problem, [
    ...BODY_FIELDS,
    'conductivity',
    'baselineConductivity',
    'contactImpedance',
    'noise',
  ]);
  const {
    order = 2,
    size,
    seed = 0,
  } = checkFields('options', options, ['order', 'size', 'seed', 'maxMemory']);
  checkSeed(seed);
  const [maxMemory, noise] = [checkMaxMemory(options.maxMemory), checkNumber('noise', problem.noise ?? 0, 0)];
  const body = readWiredMesh(problem, { size, maxMemory }, CELLS);
  const [space, scheme] = [
    new Space(body.mesh, readOrder(order, body.mesh)),
    new ElectrodeScheme(problem, body.sides.length),
  ];
  const impedances = readImpedances(problem.contactImpedance ?? 0, scheme.electrodes);
  const [conductivity, background] = [
    readConductivity(body, 'conductivity', problem.conductivity),
    optional(problem.baselineConductivity, (given) => readConductivity(body, 'baselineConductivity', given)),
  ];
  const [rows, columns] = [scheme.channels.rows, scheme.patterns.rows];
  requireMemory(
    `${columns} patterns on a mesh with ${space.size} unknowns`,
    2 * space.bytes + 8 * space.size * (2 * scheme.electrodes + 4 * columns) + 48 * scheme.readings,
    maxMemory,
    'raise maxMemory, or use a coarser mesh',
  );
  return withScope((scope) => {
    const model = new ElectrodeModel(scope, new Electrodes(space, body.sides), maxMemory);
    const voltagesAt = (tensor: Datum[]): Matrix =>
      withScope((inner) => {
        const { resistances } = model.assemble(samplesOf(inner, space, tensor), impedances).solve();
        const own = scheme.voltagesOf(inner, resistances.clone(inner).scale(scheme.unit));
        if (!Number.isFinite(sum(own)))
          throw invalidInput('the voltages overflow; check the units of conductivity and currents');
        return { rows, columns, data: own.copy() };
      });
    const [baseline, voltages] = [background && voltagesAt(background), voltagesAt(conductivity)];
    const [readings, levels] = [
      { voltages, ...(baseline && { baseline }) },
      new Float64Array(scheme.readings).fill(noise),
    ];
    addNoise(
      seed,
      Object.values(readings).map(({ data }) => ({ values: data, levels })),
    );
    return { readings, fields: fieldsOfPatterns(scope, space, patternFields(scope, model, scheme), columns) };
  });
}
