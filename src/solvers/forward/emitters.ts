// Incident waves and point sources, as terms of a field.
import { checkChoice, checkFields, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import { lengthOf, nameOfPoint } from '../../discretization/geometry/points.js';
import type { Medium, Vector } from '../../discretization/geometry/region.js';
import { ORIGIN } from '../../discretization/green/probes.js';
import { type Term, termOf } from '../../discretization/green/terms.js';
import type { ComplexNumber } from '../../discretization/mfs/condition-types.js';
import { toComplex } from '../../discretization/mfs/read-boundary.js';
import { monopoles } from '../../discretization/mfs/wave-bases.js';

/** amplitude·exp(ikd)/d in space, or amplitude·(i/4)·H₀(kd) in the plane. The default amplitude is 1. */
export interface PointSource {
  position: ArrayLike<number>;
  amplitude?: ComplexNumber;
}

/** A plane wave is amplitude·exp(ik·direction·x); its direction need not be of unit length. */
export type Incident =
  | { kind: 'plane'; direction: ArrayLike<number>; amplitude?: ComplexNumber }
  | ({ kind: 'point' } & PointSource);

function toVectorIn({ dimension }: Medium, name: string, value: unknown): Vector {
  const [x, y, z = 0] = toFiniteVector(name, value, dimension);
  return [x, y, z];
}

export function toPointWithin(medium: Medium, name: string, value: unknown): Vector {
  const position = toVectorIn(medium, name, value);
  const given = position.slice(0, medium.dimension);
  if (medium.excess(given)[0] < -medium.slack) return position;
  throw invalidInput(
    `${name} is ${nameOfPoint(given)}; expected a point ${medium.isExterior ? 'outside the body' : 'inside the domain'}, off its boundary`,
  );
}

export function listOf(name: string, value: unknown = []): unknown[] {
  if (!Array.isArray(value)) throw unexpected(name, value, 'a list');
  return Array.from(value);
}

const strengthsOf = (name: string, amplitude: unknown = 1): Float64Array[] =>
  toComplex(`${name}.amplitude`, amplitude).map((part) => Float64Array.of(part));

export function pointSourceTerm(
  medium: Medium,
  wavenumber: number,
  name: string,
  value: unknown,
  otherFields: string[] = [],
): Term {
  const { position, amplitude } = checkFields(name, value as PointSource, [
    'position',
    'amplitude',
    ...otherFields,
  ]);
  const seeds = [{ position: toPointWithin(medium, `${name}.position`, position), normal: ORIGIN }];
  return termOf({ basis: monopoles(medium.dimension, wavenumber), seeds }, strengthsOf(name, amplitude));
}

export function incidentTerms(medium: Medium, wavenumber: number, value: unknown): Term[] {
  if (value === undefined) return [];
  if (!isRecord(value))
    throw unexpected('incident', value, "{ kind: 'plane', direction } or { kind: 'point', position }");
  if (checkChoice('incident.kind', value.kind, ['plane', 'point']) === 'point')
    return [pointSourceTerm(medium, wavenumber, 'incident', value, ['kind'])];
  const direction = toVectorIn(
    medium,
    'incident.direction',
    checkFields('incident', value, ['kind', 'direction', 'amplitude']).direction,
  );
  const length = lengthOf(direction);
  if (!(length > 0 && length < Infinity))
    throw invalidInput(`incident.direction has the length ${length}; expected a direction`);
  const seeds = [{ position: ORIGIN, normal: direction.map((component) => component / length) as Vector }];
  return [
    termOf(
      { basis: { kind: 'travelling-wave', parameter: wavenumber }, seeds },
      strengthsOf('incident', value.amplitude),
    ),
  ];
}
