// A solved field, as plain data.
import { checkBoolean, checkChoice, checkInteger, checkNumber, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { toFiniteVector } from '../../common/upload.js';
import { Cloud, isCloud } from '../geometry/cloud.js';
import { readRegion } from '../geometry/read-region.js';
import type { Region } from '../geometry/region.js';
import type { Body, BoundaryCloud, Curve, Domain } from '../geometry/types.js';
import { type Basis, componentsOf, KINDS } from '../green/basis.js';
import { SEED_LENGTH } from '../green/sites.js';
import type { Term } from '../green/terms.js';
import type { Explanation } from './posterior.js';

/** `'helmholtz'` has complex values and `'real-helmholtz'` real ones, with k² of either sign. */
const EQUATIONS = ['laplace', 'helmholtz', 'real-helmholtz', 'biharmonic', 'elasticity'] as const;
export type Equation = (typeof EQUATIONS)[number];

const FIELD_VERSION = 1;

/** Give it to `evaluate`. It can be cloned, posted to a worker, or saved as JSON. */
export interface Field<Kind extends Equation = Equation> {
  version: typeof FIELD_VERSION;
  equation: Kind;
  shape: Domain | Body | readonly (Curve | Body)[] | BoundaryCloud;
  isExterior: boolean;
  /** The sources and their strengths. */
  terms: Term[];
  /** What a scattered field leaves out of the total. */
  incident: Term[];
  /** Of a field that was fitted to readings: what its error bars come from. */
  posterior?: Explanation[];
}

/** Outside a body the known terms are the incident field; within a domain they are part of the answer. */
export function fieldOf<Kind extends Equation>(
  equation: Kind,
  { shape, isExterior }: Pick<Field, 'shape' | 'isExterior'>,
  terms: Term[],
  known: readonly Term[] = [],
): Field<Kind> {
  return {
    version: FIELD_VERSION,
    equation,
    shape: structuredClone(shape),
    isExterior,
    terms: isExterior ? terms : [...terms, ...known],
    incident: isExterior ? [...known] : [],
  };
}

export const readMedium = (
  name: string,
  value: unknown,
  isExterior: boolean,
  allowsCracks = false,
): Region | Cloud =>
  isCloud(value)
    ? new Cloud(name, value as BoundaryCloud, isExterior)
    : readRegion(name, value, isExterior, allowsCracks);

/** `JSON.stringify` writes a typed array as an object with a field for each index. */
const asList = (value: unknown): unknown => (isRecord(value) && '0' in value ? Object.values(value) : value);

function checkBasis(name: string, basis: Basis): void {
  checkChoice(`${name}.kind`, basis?.kind, KINDS);
  for (const key of ['parameter', 'shear', 'exponent'] as const)
    if (basis[key] !== undefined) checkNumber(`${name}.${key}`, basis[key]);
  for (const key of ['monopole', 'dipole'] as const)
    if (basis[key] !== undefined) toFiniteVector(`${name}.${key}`, basis[key], 2);
}

function readTerms(name: string, value: unknown, isComplex: boolean): Term[] {
  if (!Array.isArray(value)) throw unexpected(name, value, 'the list that a solver returned');
  return value.map((term: Term, index) => {
    const own = `${name}[${index}]`;
    checkBasis(`${own}.basis`, term?.basis);
    checkNumber(`${own}.rotation`, term.rotation);
    checkBoolean(`${own}.isContinuous`, term.isContinuous);
    const seeds = toFiniteVector(`${own}.seeds`, asList(term.seeds));
    const count = (seeds.length / SEED_LENGTH) * checkInteger(`${own}.angles`, term.angles, 1);
    const planes = isComplex ? 2 : componentsOf(term.basis);
    if (
      !Array.isArray(term.strengths) ||
      term.strengths.length !== planes ||
      seeds.length % SEED_LENGTH !== 0
    )
      throw invalidInput(`${own} is damaged: expected ${planes} lists of strengths for its sources`);
    const center = [...toFiniteVector(`${own}.center`, term.center, 3)] as Term['center'];
    return {
      ...term,
      seeds,
      center,
      strengths: term.strengths.map((plane, part) =>
        toFiniteVector(`${own}.strengths[${part}]`, asList(plane), count),
      ),
    };
  });
}

export function readPosterior({ equation, posterior }: Field): Explanation[] {
  if (!Array.isArray(posterior))
    throw invalidInput(
      'options.std is set, but the field has no error bars; only a Cauchy or boundary solver gives them',
    );
  return posterior.map((explanation, index) => {
    const name = `field.posterior[${index}]`;
    const terms = readTerms(`${name}.terms`, explanation?.terms, equation === 'helmholtz');
    const rows = terms.reduce(
      (total, { basis, seeds }) => total + (componentsOf(basis) * seeds.length) / SEED_LENGTH,
      0,
    );
    const columns = checkInteger(`${name}.root.columns`, explanation.root?.columns, 1);
    const data = toFiniteVector(`${name}.root`, asList(explanation.root.data), rows * columns);
    return {
      weight: checkNumber(`${name}.weight`, explanation.weight, 0, 1),
      terms,
      root: { rows, columns, data },
    };
  });
}

export function readField(value: unknown): [Field, Region | Cloud] {
  if (!isRecord(value) || !('terms' in value)) {
    const mend =
      isRecord(value) && 'field' in value
        ? 'the field of this result: pass result.field'
        : 'the field of a result';
    throw unexpected('field', value, mend);
  }
  if (value.version !== FIELD_VERSION)
    throw unexpected('field.version', value.version, `${FIELD_VERSION}; a later one needs a later wellposed`);
  const equation = checkChoice('field.equation', value.equation, EQUATIONS);
  const listed = (matrix: unknown): unknown =>
    isRecord(matrix) ? { ...matrix, data: asList(matrix.data) } : matrix;
  const given = value.shape as BoundaryCloud;
  const shape = isCloud(given) ? { points: listed(given.points), normals: listed(given.normals) } : given;
  const medium = readMedium('field.shape', shape, checkBoolean('field.isExterior', value.isExterior), true);
  const [terms, incident] = ['terms', 'incident'].map((key) =>
    readTerms(`field.${key}`, value[key], equation === 'helmholtz'),
  );
  if (terms.length === 0)
    throw invalidInput('field.terms is empty; expected the list that a solver returned');
  return [
    { version: FIELD_VERSION, equation, shape: medium.shape, isExterior: medium.isExterior, terms, incident },
    medium,
  ];
}
