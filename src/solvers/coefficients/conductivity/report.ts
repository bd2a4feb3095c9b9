// From a fitted tensor to the result: its axes, and where the readings leave it undetermined.
import { type CoreArray, type Scope, withScope } from '../../../../bindings/scope.js';
import { rounded, type Warning } from '../../../common/errors.js';
import { unsettled } from '../../../discretization/bem/appraisal.js';
import { meshFieldOf } from '../../../discretization/fem/field.js';
import { fieldsOfPatterns } from '../../../discretization/fem/poisson.js';
import type { Space } from '../../../discretization/fem/space.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { byPattern, downloaded } from '../../../numerics/linalg/core/transfer.js';
import { sumOf } from '../../../numerics/lists.js';
import type { Unfinished } from '../../../numerics/optimize/fitting.js';
import { sparseApplied } from '../../../numerics/sparse/products.js';
import { scale } from '../../../numerics/vector.js';
import type { TensorDescent } from './descent.js';
import type { PathOutcome } from './path.js';
import type { FluxPoints } from './sensors.js';
import type { ConductivityResult, TensorField } from './types.js';

/** Below this determinacy a cell is undetermined, and beyond this share of the area that is worth a warning. */
const [UNDETERMINED, WORTH_A_WARNING] = [0.003, 0.1];
/** A misfit of this many times the noise, and this share of the readings, is not explained. Without noise, the second share. */
const [UNEXPLAINED_NOISES, UNEXPLAINED_SHARE, BLIND_SHARE] = [2, 0.05, 0.25];
const MODELS = { full: 0, diagonal: 1, isotropic: 2, scaled: 2 };

function tensorAtSites(scope: Scope, { unknowns, misfit }: TensorDescent, x: CoreArray): CoreMatrix {
  return CoreMatrix.over(sparseApplied(scope, unknowns.atSites, x), unknowns.sites, 3).scale(
    misfit.units.conductivity,
  );
}

export function tensorFieldOf({ mesh }: Space, descent: TensorDescent, x: CoreArray): TensorField {
  const { sites, isContinuous } = descent.unknowns;
  const { data } = withScope((scope) => byPattern(scope, tensorAtSites(scope, descent, x)));
  const [xx, xy, yy] = [0, 1, 2].map((part) =>
    meshFieldOf({ mesh, order: 1 }, data.slice(part * sites, (part + 1) * sites), isContinuous),
  );
  return { xx, xy, yy };
}

/** With the share of the area that is undetermined. */
function determinacyOf(
  scope: Scope,
  space: Space,
  { misfit, unknowns }: TensorDescent,
): [Float64Array, number] {
  const least = scope.uninitialized(space.cells);
  scope.kernels.leastSensitivities(
    least.pointer,
    misfit.localCurvature(scope.uninitialized(81 * space.cells)).pointer,
    space.cells,
    MODELS[unknowns.model],
  );
  const geometry = space.geometry(scope).copy();
  const areas = least.copy().map((_, cell) => geometry[5 * cell]);
  const total = sumOf(areas);
  const map = least.copy().map((value, cell) => (2 * value * total) / areas[cell] / misfit.energy);
  return [map, areas.reduce((sum, area, cell) => sum + (map[cell] < UNDETERMINED ? area / total : 0), 0)];
}

export function reportConductivity(
  scope: Scope,
  space: Space,
  sensors: FluxPoints,
  descent: TensorDescent,
  outcome: PathOutcome,
): Unfinished<ConductivityResult> {
  const { misfit, unknowns, x } = descent;
  const { units, energy, noiseEnergy } = misfit;
  const axes = scope.uninitialized(3 * unknowns.sites);
  scope.kernels.tensorAxes(axes.pointer, tensorAtSites(scope, descent, x).pointer, unknowns.sites);
  const [least, greatest, degrees] = [0, 1, 2].map((row) =>
    axes.part(row * unknowns.sites, unknowns.sites).copy(),
  );
  const [determinacy, undetermined] = determinacyOf(scope, space, descent);
  const fitted = scope.uninitialized(misfit.fitted.length);
  scale(fitted, units.flux, misfit.fitted);
  const residual = Math.sqrt(descent.square / energy);

  const warnings: Warning[] = [...outcome.warnings, ...unsettled(outcome.stopReason)];
  if (undetermined > WORTH_A_WARNING) {
    const message = `in ${rounded(100 * undetermined)} % of the body the readings leave part of the tensor to the penalty; see determinacy, and add patterns or points, or use a coarser mesh`;
    warnings.push({ code: 'UNDETERMINED', message });
  }
  const explained =
    noiseEnergy === undefined
      ? BLIND_SHARE
      : Math.max(UNEXPLAINED_SHARE, UNEXPLAINED_NOISES * Math.sqrt(noiseEnergy / energy));
  if (residual > explained && outcome.stopReason !== 'stopped') {
    const message = `the misfit is ${rounded(residual)} of the readings; check the boundary conditions, the order of the patterns, the model and the bounds`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  return {
    ...outcome,
    tensor: tensorFieldOf(space, descent, x),
    points: unknowns.isContinuous
      ? space.mesh.nodes
      : downloaded(scope, space.placesOf(scope, [1, 0, 0, 0, 1, 0, 0, 0, 1])),
    eigenvalues: { least, greatest },
    degrees,
    anisotropy: greatest.map((value, site) => value / least[site]),
    determinacy,
    fields: fieldsOfPatterns(
      scope,
      space,
      misfit.potentials.clone(scope).scale(units.flux / units.conductivity),
      sensors.patterns,
    ),
    residual,
    fitted: sensors.fromField(fitted.copy()),
    warnings,
  };
}
