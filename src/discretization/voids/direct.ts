// The paper's direct solver: the void model with its shapes fixed, so that only the sources move.
import { withScope } from '../../../bindings/scope.js';
import { invalidInput } from '../../common/errors.js';
import { cos, sin } from '../../numerics/elementary.js';
import { firstCrossing } from '../geometry/cracks.js';
import { readRegion } from '../geometry/read-region.js';
import type { Region } from '../geometry/region.js';
import type { Curve, Point } from '../geometry/types.js';
import { Probes } from '../green/probes.js';
import type { Term } from '../green/terms.js';
import type { KnownRow } from '../sensors/known-walls.js';
import { Descent } from './descent.js';
import { bodyOf, type Experiment, toUnit, unitProbe } from './experiment.js';
import { termsOfStage } from './fields.js';
import { PAPER_DAMPING, VoidModel } from './model.js';
import { evenAngles, nodalForm, type Star, type VoidType } from './star.js';

/** By its radii about the middle of its bounding box. */
function starOf(region: Region, name: string, type: VoidType, curve: Curve, nodes: number): Star {
  const own = readRegion(name, curve);
  const center: Point = [own.center[0], own.center[1]];
  const coefficients = evenAngles(nodes).map((angle) => {
    const direction: Point = [cos(angle), sin(angle)];
    const radius = firstCrossing(own, center, direction);
    if (
      firstCrossing(
        own,
        [center[0] + radius * direction[0], center[1] + radius * direction[1]],
        direction,
      ) === Infinity &&
      radius < Infinity
    )
      return radius / region.size;
    throw invalidInput(
      `${name} is not star-shaped about its middle, as the method 'radii' needs; use 'adaptive'`,
    );
  });
  return {
    type,
    form: nodalForm(nodes, false, 1),
    coefficients,
    center: toUnit(region, center),
    isCenterFixed: true,
    sourceScale: 0.7,
  };
}

/** `rows` has those of the outer condition for each pattern. The misfit is relative to their data. */
export function solveWithMovingSources(
  region: Region,
  voids: readonly { type: VoidType; curve: Curve }[],
  rows: KnownRow[][],
  nodes: number,
): { terms: Term[][]; misfit: number } {
  const probes = new Probes(rows[0].map(({ probe }) => unitProbe(region, probe)));
  const data = Float64Array.from(rows.flat(), ({ datum }) => datum[0]);
  const experiment: Experiment = {
    ...bodyOf(region, nodes, nodes, []),
    probes,
    groups: [
      {
        weights: new Float64Array(probes.count).fill(1),
        data: { rows: rows.length, columns: probes.count, data },
        patterns: rows.map((_, index) => ({ index, scale: 1 })),
      },
    ],
    wallWeights: { value: 1, slope: 1 },
    size: Math.sqrt(data.reduce((sum, datum) => sum + datum * datum, 0)) || 1,
  };
  const stars = voids.map(({ type, curve }, index) =>
    starOf(region, `voids[${index}].curve`, type, curve, nodes),
  );
  const stage = withScope((scope) => {
    const model = new VoidModel(scope, experiment, stars, PAPER_DAMPING);
    const start = model.start(experiment.outerScales[1], { shapes: false, sourceScales: true });
    if (start[0].misfit === Infinity)
      throw invalidInput(
        "a void is too small, or too near another or the boundary, for the method 'radii'; use 'adaptive'",
      );
    const steps = new Descent(scope, model, start).run(model.penalties);
    let next = steps.next();
    while (!next.done) next = steps.next();
    return next.value.stage;
  });
  return { terms: termsOfStage(region, experiment, stage), misfit: stage.misfit / experiment.size };
}
