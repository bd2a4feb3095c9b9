import { checkFields, checkNumber, checkPositive } from '../../common/checks.js';
import { finish, type Task } from '../../common/driver.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import type { Body } from '../../discretization/geometry/types.js';
import type { Basis } from '../../discretization/green/basis.js';
import type { Vocabulary } from '../../discretization/mfs/read-boundary.js';
import { boundaryReader, CONDITION_FIELDS, SET_UP_FIELDS } from './boundary-reader.js';
import { prepared, type SetUp, onceTask } from './run.js';
import { readSettings } from './settings.js';
import { readBodies, STATIC_METHODS, staticSetUp } from './static-plan.js';
import type {
  Conditions,
  ElasticCondition,
  ForwardOptions,
  ForwardResult,
  Load,
  Prepared,
  Rotatable,
  VectorData,
} from './types.js';

/** `lameModulus` is Lamé's first parameter. */
export type ElasticMaterial =
  { youngsModulus: number; poissonRatio: number } | { lameModulus: number; shearModulus: number };

export interface ElasticityProblem extends Conditions<ElasticCondition, VectorData> {
  body: Body;
  material: ElasticMaterial;
}

/** `'collocation'` is the paper's method. */
export type ElasticityOptions = ForwardOptions<'elasticity', 'adaptive' | 'collocation'> & Rotatable;

const ELASTIC: Vocabulary = {
  values: 'vector',
  valueNames: ['displacement'],
  slopeNames: ['traction'],
  fields: ['displacement', 'traction'],
};

function kelvinBasis(material: ElasticMaterial): Basis & { shear: number } {
  const given: Record<string, unknown> = checkFields('material', material, [
    'youngsModulus',
    'poissonRatio',
    'lameModulus',
    'shearModulus',
  ]);
  if (given.youngsModulus === undefined && given.poissonRatio === undefined) {
    const shear = checkPositive('material.shearModulus', given.shearModulus);
    const lame = checkNumber('material.lameModulus', given.lameModulus);
    if (3 * lame + 2 * shear <= 0)
      throw unexpected('material.lameModulus', lame, 'more than −⅔ of the shear modulus');
    return { kind: 'kelvin', parameter: lame, shear };
  }
  if (given.lameModulus !== undefined || given.shearModulus !== undefined)
    throw invalidInput(
      'material mixes two pairs; give youngsModulus with poissonRatio, or lameModulus with shearModulus',
    );
  const ratio = checkNumber('material.poissonRatio', given.poissonRatio);
  if (ratio <= -1 || ratio >= 0.5)
    throw unexpected('material.poissonRatio', ratio, 'a number between −1 and 0.5; for rubber use 0.4999');
  const shear = checkPositive('material.youngsModulus', given.youngsModulus) / (2 * (1 + ratio));
  return { kind: 'kelvin', parameter: (2 * shear * ratio) / (1 - 2 * ratio), shear };
}

function setUp(
  problem: Omit<ElasticityProblem, 'data'>,
  options: ElasticityOptions,
  fields: string[],
): SetUp<'elasticity'> {
  const region = readBodies(checkFields('problem', problem, ['body', 'material', ...fields]).body, false);
  const basis = kelvinBasis(problem.material);
  const settings = readSettings(options, region, STATIC_METHODS, ['collocation'], ['rotation']);
  const boundaryFor = boundaryReader(problem, region, ELASTIC, region.size / basis.shear);
  return staticSetUp('elasticity', { region, basis, boundaryFor }, settings);
}

export function elasticityTask(
  problem: ElasticityProblem,
  options: ElasticityOptions,
): Task<ForwardResult<'elasticity'>> {
  return onceTask(setUp(problem, options, CONDITION_FIELDS), problem);
}

/** Linear elasticity in a solid of revolution. Displacements and tractions are Cartesian, and may vary freely with the angle. */
export function solveAxisymmetricElasticity(
  problem: ElasticityProblem,
  options: ElasticityOptions = {},
): ForwardResult<'elasticity'> {
  return finish(elasticityTask(problem, options));
}

/** For many loads under one condition. */
export function prepareAxisymmetricElasticity(
  problem: Omit<ElasticityProblem, 'data'>,
  options: ElasticityOptions = {},
): Prepared<Load<VectorData>, ForwardResult<'elasticity'>> {
  return prepared(setUp(problem, options, SET_UP_FIELDS));
}
