// A field from noisy readings, on part of the boundary or off it.
import { withScope } from '../../../bindings/scope.js';
import { checkChoice, isRecord } from '../../common/checks.js';
import { invalidInput, missingReadings, rounded, type Warning } from '../../common/errors.js';
import type { ComplexVector } from '../../common/shapes.js';
import { checkSolverOptions } from '../../common/solver.js';
import { isCloud } from '../../discretization/geometry/cloud.js';
import type { Place } from '../../discretization/geometry/outline.js';
import { readRegion } from '../../discretization/geometry/read-region.js';
import type { Region } from '../../discretization/geometry/region.js';
import { type Basis, wavenumberOf } from '../../discretization/green/basis.js';
import { AXES, ORIGIN, type Probe, Probes, slopeProbe, valueProbe } from '../../discretization/green/probes.js';
import type { SourceGroup, Term } from '../../discretization/green/terms.js';
import { type Choices, chosenSeeds } from '../../discretization/mfs/even-plan.js';
import type { Equation } from '../../discretization/mfs/field.js';
import { evenParameters, roomAt, seedAt, seedsWithin } from '../../discretization/mfs/placement.js';
import { fitRegularized } from '../../discretization/mfs/regularized-fit.js';
import { respond } from '../../discretization/mfs/respond.js';
import { pointsOfRings } from '../../discretization/mfs/systems.js';
import { checkWish } from '../../numerics/regularize/filtering.js';
import { RingArray } from '../../discretization/rings/ring-array.js';
import { fieldOf } from './run.js';
import { type Channel, readChannel } from './sensors.js';
import { readSourceChoices, SOURCE_OPTIONS } from './settings.js';
import type { MeasuredOptions, MeasuredResult } from './types.js';

export const MEASURED_FIELDS = ['value', 'normalDerivative'] as const;

const ROOM_SHARE = 0.5;
const FEWEST_READINGS = 4;
/** The boundary points of each outline at which the uncertainty is taken. */
const WITNESSES = 32;
/** Above these shares of the field, the readings do not determine it, or do not fit it. */
const [UNDETERMINED, UNEXPLAINED] = [0.3, 0.5];

export const isMeasured = (problem: unknown): boolean => isRecord(problem) && MEASURED_FIELDS.some((field) => problem[field] !== undefined);

export function measuredRegion(name: string, value: unknown, isExterior: boolean): Region {
  if (isCloud(value)) throw invalidInput(`${name} is a cloud of points; measured readings need a curve or a body of revolution that bounds the field`);
  return readRegion(name, value, isExterior);
}

/** Even places on each outline, enough for the wavelength and for sources at the given depths. */
export function measuredPlaces(region: Region, wavenumber: number, { sourceCount }: Choices, depth = region.size): (outline: number, count?: number) => Place[] {
  const placesOn = (index: number, count: number): Place[] => evenParameters(region, region.outlines[index], count).map((t) => region.outlines[index].at(t));
  return (index, count = sourceCount) => {
    if (count !== undefined) return placesOn(index, count);
    const trial = placesOn(index, WITNESSES);
    const meanDepth = (ROOM_SHARE * roomAt(region, trial, trial.map(() => depth / ROOM_SHARE)).reduce((total, room) => total + room)) / WITNESSES;
    const { length } = region.outlines[index];
    return placesOn(index, Math.ceil(Math.max(region.dimension === 3 ? 16 : 40, (2.5 * length) / meanDepth) + (1.2 * wavenumber * length) / Math.PI));
  };
}

export function sourcesOffBoundary(region: Region, basis: Basis, choices: Choices, depth: number): SourceGroup[] {
  const placesOn = measuredPlaces(region, wavenumberOf(basis), choices, depth);
  const all = region.outlines.map((_, index) => index);
  const seeds = chosenSeeds({ region }, choices, all, placesOn) ?? all.map((index) => placesOn(index)).map((places) => seedsWithin(region, places, places.map(() => depth), ROOM_SHARE));
  return [{ basis, seeds: seeds.flat() }];
}

const isPresent = ({ re, im }: Channel, index: number): boolean => !Number.isNaN(re[index] + im[index]);

/** Each reading's weight: by its noise, or by the size of its channel. */
function weightsOf(channels: Channel[], region: Region): Float64Array[] {
  const sizes = channels.map((channel) => {
    const squares = channel.re.map((re, index) => re * re + channel.im[index] * channel.im[index]).filter((square) => !Number.isNaN(square));
    return Math.sqrt(squares.reduce((total, square) => total + square, 0) / squares.length);
  });
  // A channel of zeros, such as an insulated wall's, takes its size from the other.
  const fallback = (channel: number): number => (sizes[1 - channel] || 1) * (channels[channel].name === 'value' ? region.size : 1 / region.size);
  return channels.map(({ re, noise }, channel) => re.map((_, index) => 1 / (typeof noise === 'object' ? noise[index] : (noise ?? (sizes[channel] || fallback(channel))))));
}

/** The rows of the fit: one for each ring if all are whole and alike, and otherwise one for each reading. */
function rowsOf(channels: Channel[], weights: Float64Array[], isRings: boolean): { probes: Probe[]; data: ComplexVector } {
  const rows = channels.flatMap((channel, which) => {
    const { name, sensors, angles, re, im } = channel;
    const step = isRings ? angles : 1;
    return (isRings ? sensors : pointsOfRings(sensors, angles)).flatMap(({ position, normal }, index) => {
      if (!isPresent(channel, index * step)) return [];
      const weight = weights[which][index * step];
      const weighted = (part: Float64Array): number[] => Array.from(part.subarray(index * step, (index + 1) * step), (reading) => weight * reading);
      return [{ probe: name === 'value' ? valueProbe(position, weight) : slopeProbe(position, normal, weight), re: weighted(re), im: weighted(im) }];
    });
  });
  return { probes: rows.map(({ probe }) => probe), data: { re: Float64Array.from(rows.flatMap(({ re }) => re)), im: Float64Array.from(rows.flatMap(({ im }) => im)) } };
}

function fittedAt({ name, sensors, angles }: Channel, terms: Term[]): ComplexVector {
  const all = pointsOfRings(sensors, angles);
  const points = { rows: all.length, columns: 3, data: Float64Array.from(all.flatMap(({ position }) => position)) };
  const probes = new Probes(name === 'value' ? [valueProbe(ORIGIN)] : AXES.map((axis) => slopeProbe(ORIGIN, axis)));
  const readings = respond(terms, probes, points, all.map((_, index) => index));
  const along = (part: 're' | 'im'): Float64Array => Float64Array.from(all, ({ normal }, index) => readings.reduce((total, own, axis) => total + normal[axis] * own[part][index], 0));
  return name === 'value' ? readings[0] : { re: along('re'), im: along('im') };
}

function doubtsOf(misfit: number, uncertainty: number): Warning[] {
  const warnings: Warning[] = [];
  if (misfit > UNEXPLAINED) {
    const message = `the field predicts a further reading only to ${rounded(misfit)} of its size; check the positions, the wavenumber and the sign of the normals, or add sensors`;
    warnings.push({ code: 'LARGE_MISFIT', message });
  }
  if (uncertainty > UNDETERMINED) {
    const message = `the readings leave the field on part of the boundary uncertain by about ${rounded(uncertainty)} of its size; add sensors nearer to it, or give both value and normalDerivative`;
    warnings.push({ code: 'UNDETERMINED', message });
  }
  return warnings;
}

/** `groupsFor` places the sources; in space they are rings. */
export function fitReadings<Kind extends Equation>(
  equation: Kind,
  region: Region,
  problem: object,
  options: MeasuredOptions<Kind, string>,
  methods: readonly string[],
  groupsFor: (choices: Choices, method: string) => SourceGroup[],
): MeasuredResult<Kind> {
  const { maxMemory } = checkSolverOptions(options, ['regularization', ...SOURCE_OPTIONS, ...(methods.length > 0 ? ['method'] : [])]);
  const isComplex = equation === 'helmholtz';
  const given = problem as Record<string, unknown>;
  const channels = MEASURED_FIELDS.filter((name) => given[name] !== undefined).map((name) => readChannel(region, name, given[name], isComplex));
  const hasNoise = channels.every(({ noise }) => noise !== undefined);
  if (!hasNoise && channels.some(({ noise }) => noise !== undefined)) throw invalidInput('only one of value and normalDerivative has a noise; give it for both, or for neither');
  const wish = checkWish(options.regularization ?? 'guarded-gcv', false, hasNoise);
  const total = channels.reduce((sum, { re }) => sum + re.length, 0);
  const present = channels.reduce((sum, channel) => sum + channel.re.filter((_, index) => isPresent(channel, index)).length, 0);
  if (present < FEWEST_READINGS) throw invalidInput(`there are ${present} readings that are not NaN; expected at least ${FEWEST_READINGS}`);

  const isRings = present === total && channels.every((channel) => channel.isRings && channel.angles === channels[0].angles && typeof channel.noise !== 'object');
  const angles = isRings ? channels[0].angles : 1;
  const rings = groupsFor(readSourceChoices(options, region), methods.length > 0 ? checkChoice('options.method', options.method ?? methods[0], methods) : '');
  const turns = isRings || region.dimension === 2 ? 1 : 2 * Math.ceil(wavenumberOf(rings[0].basis) * region.radius) + 24;
  const groups = rings.map(({ basis, seeds }) => ({ basis, seeds: pointsOfRings(seeds, turns) }));
  const walls = region.outlines.flatMap((outline) => evenParameters(region, outline, WITNESSES).map((t) => seedAt(region, outline.at(t))));
  const witnesses = new Probes(pointsOfRings(walls, turns > 1 ? 6 : 1).map(({ position }) => valueProbe(position)));
  const { probes, data } = rowsOf(channels, weightsOf(channels, region), isRings);
  const { terms, filter, misfit, uncertainty, rank } = withScope((scope) => {
    const readings = new RingArray(scope, probes.length, angles);
    readings.re.set(data.re);
    readings.im.set(data.im);
    return fitRegularized(scope, { engine: isRings ? 'rings' : 'dense', groups, probes: new Probes(probes), readings, witnesses, isComplex, hasNoise, wish, maxMemory });
  });

  const fitted = Object.fromEntries(channels.map((channel) => [channel.name, isComplex ? fittedAt(channel, terms) : fittedAt(channel, terms).re]));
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
    warnings: [...(present < total ? [missingReadings(total - present, total)] : []), ...filter.warnings, ...doubtsOf(misfit, uncertainty)],
  };
}
