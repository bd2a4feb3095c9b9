// Between the change of a disk's map and pairs of potential and flux on its wall, each with one mode of flux.
import { withScope } from '../../../../bindings/scope.js';
import type { Matrix } from '../../../common/shapes.js';
import type { Region, Vector } from '../../../discretization/geometry/region.js';
import { probeTerms } from '../../../discretization/green/lone-terms.js';
import { type Probe, Probes, slopeProbe, valueProbe } from '../../../discretization/green/probes.js';
import type { Stage } from '../../../discretization/voids/descent.js';
import {
  bodyOf,
  type Experiment,
  fromUnit,
  type PatternGroup,
  unitProbe,
} from '../../../discretization/voids/experiment.js';
import { termsOfStage } from '../../../discretization/voids/fields.js';
import { evenAngles, type VoidType } from '../../../discretization/voids/star.js';
import { cos, sin } from '../../../numerics/elementary.js';
import { CoreMatrix } from '../../../numerics/linalg/core/matrix.js';
import { addProduct, product } from '../../../numerics/linalg/core/products.js';
import { byPattern, downloaded, entriesOf, uploaded } from '../../../numerics/linalg/core/transfer.js';
import { scaleRows } from '../../../numerics/regularize/scaling.js';
import { combine, norm } from '../../../numerics/vector.js';
import type { WeighedExperiment } from './experiment.js';
import { MODES, modesOver, orderOf } from './map.js';

/** No wire reaches a void in a tank. */
export const TANK_TYPES: readonly VoidType[] = ['cavity', 'floating'];
const [ORDERS, SAMPLES] = [4, 64];
const [FLUX_WEIGHT, WALL_WEIGHT] = [30, 10];
/** With a source for each sample the flux can always be met. With fewer, what is left of it drives voids from the wall. */
const [OUTER_SOURCES, OUTER_SCALE] = [SAMPLES, 1.25];
const STAGES = 9;
/** The misfit is the model's error, smooth and alike in all patterns, and counts as this many independent ones. */
const INDEPENDENT_ERRORS = 8;
/** Real electrodes do not spread their current evenly, which costs this share of the change, however well it is fitted. */
const LEAST_ERROR = 0.05;
/** Misfits are relative to the change of the potential, or to this share of the potential if that is more. */
const LEAST_SIZE = 1e-3;

export interface Pairs {
  mapChange: Matrix;
  /** A row for each pattern, on a unit disk. */
  value: Matrix;
  flux: Matrix;
  /** Of the potential, that the voids change. */
  share: number;
  experiment: WeighedExperiment;
}

interface Response {
  mapChange: Matrix;
  /** The potentials in the modes that the map leaves out, a row for each mode of flux. */
  beyond: Matrix;
}

/** Without `value`, the flux alone is met. */
function groupOf(flux: Matrix, value?: Matrix): PatternGroup {
  const weights = new Float64Array(2 * SAMPLES).fill(value ? 1 : 0).fill(FLUX_WEIGHT, SAMPLES);
  const data = withScope((scope) => {
    const both = CoreMatrix.zeros(scope, flux.rows, 2 * SAMPLES);
    if (value) both.block(0, 0, flux.rows, SAMPLES).set(uploaded(scope, value));
    both.block(0, SAMPLES, flux.rows, SAMPLES).set(uploaded(scope, flux).scale(FLUX_WEIGHT));
    return downloaded(scope, both);
  });
  return { weights, data, patterns: Array.from({ length: flux.rows }, (_, index) => ({ index, scale: 1 })) };
}

export class TankWall {
  readonly sensors: Vector[];
  /** The values at the sensors, and then the slopes. */
  readonly probes: Probe[];
  /** A row for each, at the sensors. */
  private readonly modes: Matrix;
  private readonly patterns: number;
  private readonly body: Omit<Experiment, 'groups' | 'size'>;

  constructor(
    private readonly region: Region,
    electrodes: number,
  ) {
    const angles = evenAngles(SAMPLES);
    const normals = angles.map((angle): Vector => [cos(angle), sin(angle), 0]);
    this.sensors = normals.map((normal): Vector => [...fromUnit(region, normal), 0]);
    this.probes = [
      ...this.sensors.map((position) => valueProbe(position)),
      ...this.sensors.map((position, index) => slopeProbe(position, normals[index], region.size)),
    ];
    const points = angles.map((angle) => ({ angle, width: 0 }));
    this.modes = withScope((scope) => byPattern(scope, modesOver(scope, points, MODES / 2)));
    this.patterns = 2 * Math.min(ORDERS, (electrodes - 1) >> 1);
    this.body = {
      probes: new Probes(this.probes.map((probe) => unitProbe(region, probe))),
      wallWeights: { value: WALL_WEIGHT, slope: WALL_WEIGHT },
      ...bodyOf(region, OUTER_SOURCES, OUTER_SOURCES, []),
      outerScales: [OUTER_SCALE, OUTER_SCALE, OUTER_SCALE],
    };
  }

  /** The potential of a mode of flux is that mode over k, plus the change. */
  pairsOf(mapChange: Matrix, beyond?: Matrix): Pairs {
    const { patterns } = this;
    const { value, flux, changed, whole } = withScope((scope) => {
      const modes = uploaded(scope, this.modes);
      const lowest = modes.block(0, 0, patterns, SAMPLES);
      const change = entriesOf(
        scope,
        product(scope, uploaded(scope, mapChange).block(0, 0, patterns, MODES), modes),
      );
      if (beyond) combine(change, 1, change, 1, scope.copyOf(beyond.data.subarray(0, change.length)));
      const gains = scope.copyOf(Array.from({ length: patterns }, (_, mode) => 1 / orderOf(mode)));
      const potentials = entriesOf(scope, scaleRows(lowest.clone(scope), gains));
      combine(potentials, 1, potentials, 1, change);
      return {
        value: downloaded(scope, CoreMatrix.over(potentials, patterns, SAMPLES)),
        flux: downloaded(scope, lowest),
        changed: norm(change),
        whole: norm(potentials),
      };
    });
    const experiment = {
      ...this.body,
      groups: [groupOf(flux, value)],
      size: Math.max(changed, LEAST_SIZE * whole),
      types: TANK_TYPES,
      stages: STAGES,
      noise: 0,
      isNoiseGiven: false,
      isClean: false,
      freedom: value.data.length,
      independentErrors: INDEPENDENT_ERRORS,
      leastError: LEAST_ERROR,
      lengthUnit: 1,
    };
    return { mapChange, value, flux, share: changed / whole, experiment };
  }

  /** What these voids do to the potential of each mode of flux. */
  responseOf(stage: Stage): Response {
    const experiment = { ...this.body, groups: [groupOf(this.modes)], size: 1 };
    const [probes, data] = [this.probes.slice(0, SAMPLES), new Float64Array(MODES * SAMPLES)];
    termsOfStage(this.region, experiment, stage).forEach((terms, mode) =>
      data.set(probeTerms(terms, probes).re, mode * SAMPLES),
    );
    return withScope((scope) => {
      const [potentials, modes] = [{ ...this.modes, data }, this.modes].map((own) => uploaded(scope, own));
      const map = product(scope, potentials, modes, 'plain', 'transpose').scale((2 * Math.PI) / SAMPLES);
      addProduct(potentials, -1, map, modes);
      // The level of each potential is of no account.
      scope.kernels.centerRows(potentials.pointer, modes.pointer, Infinity, MODES, SAMPLES);
      const mapChange = downloaded(scope, map);
      for (let mode = 0; mode < MODES; mode++) mapChange.data[mode * (MODES + 1)] -= 1 / orderOf(mode);
      return { mapChange, beyond: downloaded(scope, potentials) };
    });
  }
}
