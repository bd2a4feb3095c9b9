// A body with its baseline, ready for one frame after another.
import { withScope } from '../../../../bindings/scope.js';
import { finish, type Task } from '../../../common/driver.js';
import { requireMemory } from '../../../common/memory-budget.js';
import { Electrodes } from '../../../discretization/fem/electrodes.js';
import { meshFieldOf } from '../../../discretization/fem/field.js';
import { Space } from '../../../discretization/fem/space.js';
import { ElectrodeScheme, entriesAt } from '../../../discretization/sensors/electrode-scheme.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import { combine } from '../../../numerics/vector.js';
import { readWiredMesh } from './body.js';
import { solveFrame } from './frame.js';
import { type Linearization, linearizationBytes, linearize } from './linearization.js';
import { Penalty } from './penalty.js';
import { Raster } from './raster.js';
import type { ElectrodeImageResult, ElectrodeImageSetUp } from './types.js';

const CELLS = 600;
/** The most sets of missing readings that are remembered. */
const MOST_KEPT = 4;

export class Imager {
  private readonly baseline: Float64Array;
  private readonly electrodes: Electrodes;
  private readonly scheme: ElectrodeScheme;
  private readonly raster: Raster;
  private readonly penalty: Penalty;
  /** Of the mesh before its electrodes' ends were cut in. */
  private readonly nodes: number;
  private readonly maxMemory: number;
  private readonly capacity: number;
  /** The latest first. */
  private kept: Linearization[] = [];

  constructor(setUp: ElectrodeImageSetUp, options: { size?: number; maxMemory: number }) {
    const { maxMemory } = options;
    const { plain, mesh, sides } = readWiredMesh(setUp, options, CELLS);
    const [space, scheme] = [new Space(mesh, 1), new ElectrodeScheme(setUp, sides.length)];
    this.baseline = withScope((scope) => scheme.upload(scope, 'baseline', setUp.baseline).copy());
    const present = withScope((scope) =>
      scope.kernels.listPresent(
        scope.workspace(4 * scheme.readings),
        scope.copyOf(this.baseline).pointer,
        scheme.readings,
      ),
    );
    const [each, peak] = linearizationBytes(space, sides.length, present);
    requireMemory(
      `imaging ${present} readings of ${sides.length} electrodes on ${space.size} nodes`,
      each + peak,
      maxMemory,
      'raise maxMemory, or use a coarser mesh or fewer readings',
    );
    this.capacity = Math.min(MOST_KEPT, Math.floor((maxMemory - peak) / each));
    [this.scheme, this.nodes, this.maxMemory] = [scheme, plain.nodes.rows, maxMemory];
    this.raster = new Raster(space, setUp.grid, maxMemory);
    this.penalty = new Penalty(space, maxMemory);
    this.electrodes = new Electrodes(space, sides);
  }

  /** Makes ready for frames that miss only what the baseline does. */
  prepare(): this {
    const { scheme, baseline } = this;
    finish(this.read({ rows: scheme.channels.rows, columns: scheme.patterns.rows, data: baseline }));
    return this;
  }

  *solve(voltages: unknown, weight: number | undefined): Task<Unfinished<ElectrodeImageResult>> {
    const { scheme, electrodes, raster, penalty } = this;
    const { linearization, difference, warnings } = yield* this.read(voltages);
    const { nodes, cells } = electrodes.space.mesh;
    return withScope((scope) => {
      const imageOf = raster.open(scope);
      const body = { space: electrodes.space, scheme, penalty };
      const {
        change,
        explained: fitted,
        ...frame
      } = solveFrame(scope, body, linearization, difference, weight);
      combine(fitted, 1, fitted, 1, scope.copyOf(this.baseline));
      const mesh = {
        ...electrodes.space.mesh,
        nodes: { ...nodes, data: nodes.data.slice() },
        cells: cells.slice(),
      };
      return {
        change: change.part(0, this.nodes).copy(),
        points: { rows: this.nodes, columns: 2, data: nodes.data.slice(0, 2 * this.nodes) },
        field: meshFieldOf({ mesh, order: 1 }, change.copy()),
        image: imageOf(change),
        grid: { ...raster.grid, center: [...raster.grid.center] },
        ...frame,
        background: { ...linearization.background },
        independentReadings: linearization.squares.length,
        fitted: {
          voltages: { rows: scheme.channels.rows, columns: scheme.patterns.rows, data: fitted.copy() },
        },
        stopReason: 'direct',
        warnings: [...warnings, ...linearization.warnings.map((own) => ({ ...own })), ...frame.warnings],
      };
    });
  }

  private *read(voltages: unknown): Task<
    Pick<ElectrodeImageResult, 'warnings'> & {
      linearization: Linearization;
      difference: Float64Array;
    }
  > {
    const { scheme } = this;
    const { known, present, ...own } = withScope((scope) => {
      const { all, present, warnings } = scheme.difference(
        scope,
        scheme.upload(scope, 'voltages', voltages),
        scope.copyOf(this.baseline),
      );
      const known = this.kept.find(
        (other) =>
          other.present.length === present.length &&
          scope.kernels.integersEqual(
            scope.integersOf(other.present).pointer,
            present.pointer,
            present.length,
          ),
      );
      return { known, present: present.copy(), difference: entriesAt(scope, all, present).copy(), warnings };
    });
    this.kept = this.kept.filter((other) => other !== known).slice(0, this.capacity - 1);
    const linearization =
      known ??
      (yield* linearize(this.electrodes, scheme, this.penalty, this.baseline, present, this.maxMemory));
    this.kept.unshift(linearization);
    return { linearization, ...own };
  }
}
