// The forward model of `findVoids`: Laplace's equation in a plane body with voids.
import { checkChoice, checkFields, checkInteger, isRecord } from '../../common/checks.js';
import { invalidInput, rounded, unexpected, type Warning } from '../../common/errors.js';
import type { Matrix } from '../../common/shapes.js';
import { planeCoordinates } from '../../discretization/geometry/points.js';
import { readCurve } from '../../discretization/geometry/read-curve.js';
import { readRegion, withHoles } from '../../discretization/geometry/read-region.js';
import type { Region } from '../../discretization/geometry/region.js';
import type { Curve, Domain } from '../../discretization/geometry/types.js';
import { probeTerms } from '../../discretization/green/lone-terms.js';
import { slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import { unpackSeeds } from '../../discretization/green/sites.js';
import type { Term } from '../../discretization/green/terms.js';
import { adaptivePlan } from '../../discretization/mfs/adaptive-plan.js';
import type { OnBoundary, PotentialCondition } from '../../discretization/mfs/condition-types.js';
import { type Field, fieldOf } from '../../discretization/mfs/field.js';
import { POTENTIAL } from '../../discretization/mfs/read-boundary.js';
import { placeSensors, readNoise, SENSOR_FIELDS } from '../../discretization/sensors/channels.js';
import { knownRows } from '../../discretization/sensors/known-walls.js';
import { addNoise } from '../../discretization/sensors/simulated.js';
import type { SensorReadings, Sensors } from '../../discretization/sensors/types.js';
import { Walls } from '../../discretization/sensors/walls.js';
import { solveWithMovingSources } from '../../discretization/voids/direct.js';
import { VOID_TYPES, type VoidType } from '../../discretization/voids/star.js';
import { leastSquares } from '../../numerics/linalg/least-squares.js';
import { boundaryReader } from './boundary-reader.js';
import { listOf } from './emitters.js';
import { prepared } from './run.js';
import { readSettings } from './settings.js';
import { staticSetUp } from './static-plan.js';

type Drive = number | OnBoundary<number>;
type Void = { type: VoidType; curve: Curve };

export interface VoidSimulation {
  domain: Domain;
  voids: readonly Void[];
  /** On the body's own walls, wherever no part has another. Default `'dirichlet'`. */
  condition?: PotentialCondition | OnBoundary<PotentialCondition>;
  /** One pattern, or a list of them. */
  data: Drive | readonly Drive[];
  parts?: Record<string, { condition: PotentialCondition; data?: Drive }>;
  sensors?: Partial<Record<'value' | 'normalDerivative', Sensors>>;
}

export interface VoidSimulationOptions {
  /** `'radii'` is the paper's direct solver, for star-shaped voids. */
  method?: 'adaptive' | 'radii';
  /** For `'radii'`: the radii of each void, and the outer sources. Default 64. */
  nodes?: number;
  /** The misfit above which the result warns, and to which `'adaptive'` refines. Default 1e-6, or 1e-2 for `'radii'`. */
  tolerance?: number;
  seed?: number;
  maxMemory?: number;
}

export interface SimulatedVoids {
  /** The sensors with a row of readings for each pattern, ready for `findVoids`. */
  readings: Partial<Record<'value' | 'normalDerivative', SensorReadings<Matrix>>>;
  fields: Field<'laplace'>[];
  misfit: number;
  warnings: Warning[];
}

type Solved = { terms: Term[][]; misfit: number };

/** No user's tag can be this. */
const tagOf = (index: number): string => `\0${index}`;

const retagged = (curve: Curve, tag?: string): Curve =>
  ({
    ...curve,
    tag,
    ...('tags' in curve && { tags: undefined }),
    ...(curve.kind === 'path' && { pieces: curve.pieces.map((piece) => retagged(piece)) }),
  }) as Curve;

/** The flux that a field's sources within a region give off. */
function chargeIn(region: Region, terms: Term[]): number {
  return terms.reduce((total, { seeds, strengths }) => {
    const excess = region.excess(planeCoordinates(unpackSeeds(seeds).map(({ position }) => position)));
    return strengths[0].reduce((sum, strength, source) => (excess[source] < 0 ? sum + strength : sum), total);
  }, 0);
}

/** A floating void is a grounded one, plus as much of its own unit potential as leaves it no charge. */
function solveAdaptively(
  body: Region,
  problem: VoidSimulation,
  voids: Void[],
  drives: readonly Drive[],
  options: object,
): Solved {
  const region = readRegion(
    'domain',
    withHoles(
      body,
      voids.map(({ curve }, index) => retagged(curve, tagOf(index))),
    ),
  );
  const settings = readSettings(options, region, ['adaptive'], []);
  const own = voids.map(({ type }, index) => [
    tagOf(index),
    { condition: type === 'cavity' ? 'neumann' : 'dirichlet', data: 0 },
  ]);
  const given = Object.entries(problem.parts ?? {}).map(([tag, part]) => [
    tag,
    isRecord(part) ? { ...part, data: part.data ?? 0 } : part,
  ]);
  const parts = Object.fromEntries([...given, ...own]);
  const boundaryFor = boundaryReader({ condition: problem.condition, parts }, region, POTENTIAL, region.size);
  // Any curve of sources has a capacity above half the size, so a quarter is never a singular length.
  const basis = { kind: 'laplace-2d', parameter: region.size / 4 } as const;
  const { solve } = prepared(
    staticSetUp('laplace', { region, basis, boundaryFor }, settings, (setting) =>
      adaptivePlan({ ...setting, engine: 'dense' }),
    ),
  );
  const driven = drives.map((data) => solve({ data }));
  const floating = [...voids.keys()].filter((index) => voids[index].type === 'floating');
  const units = floating.map((index) =>
    solve({
      parts: Object.fromEntries(
        Object.keys(parts).map((tag) => [tag, { data: Number(tag === tagOf(index)) }]),
      ),
    }),
  );
  const regions = floating.map((index) => readRegion('void', voids[index].curve));
  const capacitances = regions.map((inside) => units.map(({ field }) => chargeIn(inside, field.terms)));
  const terms = driven.map(({ field }) => {
    const potentials =
      floating.length > 0
        ? leastSquares(
            capacitances,
            regions.map((inside) => -chargeIn(inside, field.terms)),
            { tolerance: 1e-5 },
          )
        : [];
    const added = units.flatMap((unit, index) =>
      unit.field.terms.map((term) => ({
        ...term,
        strengths: [term.strengths[0].map((strength) => potentials[index] * strength)],
      })),
    );
    return [...field.terms, ...added];
  });
  return { terms, misfit: Math.max(...[...driven, ...units].map(({ misfit }) => misfit)) };
}

/** What sensors would read on a body with the given voids. Those with a `noise` get it added. */
export function simulateVoids(problem: VoidSimulation, options: VoidSimulationOptions = {}): SimulatedVoids {
  const {
    domain,
    data,
    condition = 'dirichlet',
    parts,
    sensors = {},
  } = checkFields('problem', problem, ['domain', 'voids', 'condition', 'data', 'parts', 'sensors']);
  const {
    method = 'adaptive',
    nodes,
    ...shared
  } = checkFields('options', options, ['method', 'nodes', 'tolerance', 'seed', 'maxMemory']);
  if (parts !== undefined && !isRecord(parts))
    throw unexpected('parts', parts, 'an object with a condition for each tag');
  const isPaper = checkChoice('options.method', method, ['adaptive', 'radii']) === 'radii';
  if (nodes !== undefined && !isPaper)
    throw invalidInput("options.nodes belongs to the method 'radii'; set options.method, or leave it out");
  const walls = new Walls('domain', domain, false);
  const { region } = walls;
  const { seed, tolerance } = readSettings(
    { tolerance: isPaper ? 1e-2 : undefined, ...shared },
    region,
    ['adaptive'],
    [],
  );
  const voids = listOf('voids', problem.voids).map((given, index): Void => {
    if (!isRecord(given)) throw unexpected(`voids[${index}]`, given, '{ type, curve }');
    return {
      type: checkChoice(`voids[${index}].type`, given.type, VOID_TYPES),
      curve: readCurve(`voids[${index}].curve`, given.curve),
    };
  });
  const shape = readRegion(
    'the domain with its voids as',
    withHoles(
      region,
      voids.map(({ curve }) => curve),
    ),
  );
  const drives = [data].flat();
  if (drives.length === 0 || drives.some((drive) => typeof drive !== 'number' && typeof drive !== 'function'))
    throw unexpected('data', data, 'a function of the point, or a list of them');
  const channels = Object.entries(checkFields('sensors', sensors, ['value', 'normalDerivative'])).flatMap(
    ([name, given]) => {
      if (given === undefined) return [];
      const placed = placeSensors(
        walls,
        `sensors.${name}`,
        checkFields(`sensors.${name}`, given, SENSOR_FIELDS),
        name !== 'value',
      );
      const held = shape
        .excess(planeCoordinates(placed.map(({ position }) => position)))
        .findIndex((excess, index) => excess > 0 && !placed[index].wall);
      if (held >= 0)
        throw invalidInput(
          `sensors.${name}.points[${held}] lies in a void; expected a point of the material`,
        );
      const probes = placed.map(({ position, normal }) =>
        name === 'value' ? valueProbe(position) : slopeProbe(position, normal),
      );
      return {
        name,
        given,
        probes,
        levels: readNoise(`sensors.${name}.noise`, given.noise, drives.length * probes.length, probes.length),
      };
    },
  );

  const count = checkInteger('options.nodes', nodes ?? 64, 8, 400);
  const spacing = region.outlines[0].length / (2 * count);
  const { terms, misfit } = isPaper
    ? solveWithMovingSources(
        region,
        voids,
        drives.map((drive) =>
          knownRows(walls, parts, POTENTIAL, {
            spacing,
            unit: region.size,
            elsewhere: { condition, data: drive },
          }),
        ),
        count,
      )
    : solveAdaptively(region, problem, voids, drives, shared);
  const read = channels.map(({ probes, levels }) => ({
    values: Float64Array.from(terms.flatMap((own) => [...probeTerms(own, probes).re])),
    levels,
  }));
  addNoise(seed, read);
  const message = `the conditions are missed by ${rounded(misfit)} of the data, above the tolerance ${tolerance}; check that the data do not jump, and that a flux alone has no net part`;
  return {
    readings: Object.fromEntries(
      channels.map(({ name, given, probes }, index) => [
        name,
        { ...given, readings: { rows: drives.length, columns: probes.length, data: read[index].values } },
      ]),
    ),
    fields: terms.map((own) => fieldOf('laplace', shape, own)),
    misfit,
    warnings: misfit > tolerance ? [{ code: 'LARGE_MISFIT', message }] : [],
  };
}
