// A field from noisy readings, on part of the boundary or off it.
import { withScope } from '../../../bindings/scope.js';
import { checkChoice, isRecord, requireReadings } from '../../common/checks.js';
import { invalidInput, missingReadings, rounded, type Warning } from '../../common/errors.js';
import { requireMemory } from '../../common/memory-budget.js';
import { checkSolverOptions } from '../../common/solver.js';
import { isCloud } from '../../discretization/geometry/cloud.js';
import { readRegion } from '../../discretization/geometry/read-region.js';
import type { Region } from '../../discretization/geometry/region.js';
import { Probes, valueProbe } from '../../discretization/green/probes.js';
import type { SourceGroup } from '../../discretization/green/terms.js';
import type { Choices } from '../../discretization/mfs/even-plan.js';
import { type Equation, fieldOf } from '../../discretization/mfs/field.js';
import { evenPlaces, seedAt } from '../../discretization/mfs/placement.js';
import { fitRegularized } from '../../discretization/mfs/regularized-fit.js';
import { readSourceChoices, SOURCE_OPTIONS } from '../../discretization/mfs/source-options.js';
import { pointsOfRings } from '../../discretization/mfs/systems.js';
import { waveCount } from '../../discretization/mfs/wave-bases.js';
import { RingArray } from '../../discretization/rings/ring-array.js';
import { checkWish } from '../../numerics/regularize/filtering.js';
import { fittedAt, isPresent, rowsOf, weightsOf } from './sensor-rows.js';
import { leavesWallFree, readChannel } from './sensors.js';
import type { MeasuredOptions, MeasuredResult } from './types.js';

export const MEASURED_FIELDS = ['value', 'normalDerivative'] as const;

/** What a source takes while it is placed. */
const SOURCE_BYTES = 400;
const FEWEST_READINGS = 4;
/** The boundary points of each outline at which the uncertainty is taken. */
const WITNESSES = 32;
/** Above these shares of the field, the readings do not determine it, or do not fit it. */
const [UNDETERMINED, UNEXPLAINED] = [0.2, 0.5];

export const isMeasured = (problem: unknown): boolean =>
  isRecord(problem) && MEASURED_FIELDS.some((field) => problem[field] !== undefined);

export function measuredRegion(name: string, value: unknown, isExterior: boolean): Region {
  if (isCloud(value))
    throw invalidInput(
      `${name} is a cloud of points; measured readings need a curve or a body of revolution that bounds the field`,
    );
  return readRegion(name, value, isExterior);
}

function doubtsOf(misfit: number, uncertainty: number, hasFreeWall: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (misfit > UNEXPLAINED) {
    const message = `the field predicts a further reading only to ${rounded(misfit)} of its size; check the positions, the wavenumber and the sign of the normals, or add sensors`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  if (hasFreeWall) {
    const message =
      'one kind of reading on the outer wall fits any field on a wall without sensors; give both value and normalDerivative, with zeros for an insulated wall';
    warnings.push({ code: 'UNDETERMINED', message });
  } else if (uncertainty > UNDETERMINED) {
    const message = `the readings leave the field on part of the boundary uncertain by about ${rounded(uncertainty)} of its size; add sensors nearer to it, or give both value and normalDerivative`;
    warnings.push({ code: 'UNDETERMINED', message });
  }
  return warnings;
}

/** `groupsFor` places the sources; in space they are rings. */
export function fitReadings<Kind extends Equation>(
  equation: Kind,
  region: Region,
  problem: { wavenumber?: number },
  options: MeasuredOptions<Kind, string>,
  methods: readonly string[],
  groupsFor: (choices: Choices, method: string) => SourceGroup[],
): MeasuredResult<Kind> {
  const { maxMemory } = checkSolverOptions(options, [
    'regularization',
    ...SOURCE_OPTIONS,
    ...(methods.length > 0 ? ['method'] : []),
  ]);
  const isComplex = equation === 'helmholtz';
  const { wavenumber = 0 } = problem;
  const given = problem as Record<string, unknown>;
  const channels = MEASURED_FIELDS.filter((name) => given[name] !== undefined).map((name) =>
    readChannel(region, name, given[name], isComplex),
  );
  const hasNoise = channels.every(({ noise }) => noise !== undefined);
  if (!hasNoise && channels.some(({ noise }) => noise !== undefined))
    throw invalidInput(
      'only one of value and normalDerivative has a noise; give it for both, or for neither',
    );
  const wish = checkWish(options.regularization ?? 'guarded-gcv', false, hasNoise);
  const total = channels.reduce((sum, { re }) => sum + re.length, 0);
  const present = channels.reduce(
    (sum, channel) => sum + channel.re.filter((_, index) => isPresent(channel, index)).length,
    0,
  );
  requireReadings(present, FEWEST_READINGS);

  const isRings =
    present === total &&
    channels.every(
      (channel) =>
        channel.isRings && channel.angles === channels[0].angles && typeof channel.noise !== 'object',
    );
  const angles = isRings ? channels[0].angles : 1;
  const turns = isRings || region.dimension === 2 ? 1 : 2 * Math.ceil(wavenumber * region.radius) + 24;
  const choices = readSourceChoices(options, region);
  const expected = Math.ceil(
    turns * (choices.sources?.length ?? choices.sourceCount ?? waveCount(region.outlines[0], wavenumber)),
  );
  requireMemory(
    `a fit of ${expected} sources`,
    expected * (SOURCE_BYTES + 16 * present),
    maxMemory,
    'raise options.maxMemory, or lower options.sourceCount',
  );
  const rings = groupsFor(
    choices,
    methods.length > 0 ? checkChoice('options.method', options.method ?? methods[0], methods) : '',
  );
  const groups = rings.map(({ basis, seeds }) => ({ basis, seeds: pointsOfRings(seeds, turns) }));
  const walls = region.outlines.flatMap((outline) =>
    evenPlaces(region, outline, WITNESSES).map((place) => seedAt(region, place)),
  );
  const witnesses = new Probes(
    pointsOfRings(walls, turns > 1 ? 6 : 1).map(({ position }) => valueProbe(position)),
  );
  const { probes, data } = rowsOf(channels, weightsOf(channels, region), isRings);
  const { terms, filter, misfit, uncertainty, rank } = withScope((scope) => {
    const readings = new RingArray(scope, probes.length, angles);
    readings.re.set(data.re);
    readings.im.set(data.im);
    return fitRegularized(scope, {
      engine: isRings ? 'rings' : 'dense',
      groups,
      probes: new Probes(probes),
      readings,
      witnesses,
      isComplex,
      hasNoise,
      wish,
      maxMemory,
    });
  });

  const fitted = Object.fromEntries(
    channels.map((channel) => [
      channel.name,
      isComplex ? fittedAt(channel, terms) : fittedAt(channel, terms).re,
    ]),
  );
  const sources = groups.reduce((sum, { seeds }) => sum + seeds.length * angles, 0);
  return {
    field: fieldOf(equation, region, terms),
    misfit,
    uncertainty,
    regularization: filter.regularization,
    fitted,
    discretization: { engine: isRings ? 'rings' : 'dense', nodes: present, sources, angles, rank },
    converged: true,
    stopReason: 'direct',
    iterations: 0,
    history: [],
    warnings: [
      ...(present < total ? [missingReadings(total - present, total)] : []),
      ...filter.warnings,
      ...doubtsOf(misfit, uncertainty, leavesWallFree(region, channels)),
    ],
  };
}
