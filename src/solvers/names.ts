// The solvers by name, without their code.
import { checkChoice, checkFields, checkInteger } from '../common/checks.js';
import { WellposedError } from '../common/errors.js';
import type { ProblemFile, SolverName } from './problem-types.js';

/** What each is for. */
export const PURPOSES: Record<SolverName, string> = {
  reconstruct: 'The image behind a sinogram, from few views or many',
  reconstructStack: 'The same for each slice of a stack',
  variationalBayes: 'Any inverse problem, with error bars and its noise found too',
  expectationPropagation: 'The activity behind Poisson counts, with error bars',
  layeredGaussian: 'A signal or image with both edges and smooth parts, with error bars',
  recoverRobinProfile: 'The corrosion coefficient along a hidden wall',
  recoverRobinGraded: 'The same in a graded or anisotropic material',
  recoverRobinPatches: 'Corroded patches of a hidden wall, on your mesh, steady or in time',
  recoverConductivity: 'A conductivity tensor, from the flux within a body',
  recoverReactionRate: 'A reaction rate over time in slow diffusion, from probes',
  imageFromElectrodes: 'Where a body has changed, from the voltages of electrodes',
  findWallLoss: 'How much of a hidden wall is lost, and where',
  findPolygonalBoundary: 'The corners of a pitted hidden wall',
  findBiharmonicBoundary: 'The hidden edge of a plate, or wall of a slow flow',
  findVoids: 'Voids and inclusions, from readings on the surface',
  solveLaplaceCauchy: 'Temperature and flux on a wall out of reach',
  solveHelmholtzCauchy: 'A wave field on a wall out of reach, and the intensity of cracks',
  solveAxisymmetricPotential: 'The potential in or round a body of revolution',
  solveAxisymmetricElasticity: 'Displacement and stress in a body of revolution',
  solveExteriorHelmholtz: 'Sound radiated or scattered by a body',
  solveInteriorHelmholtz: 'Sound in a room, a cavity or a duct',
  solveBiharmonic: 'The deflection of a plate, or a slow plane flow',
};

export const SOLVER_NAMES = /* @__PURE__ */ Object.keys(PURPOSES) as SolverName[];

/** Of problem and result files. */
export const FILE_VERSION = 1;

export function checkVersion(version: unknown): void {
  if (checkInteger('version', version, 1) > FILE_VERSION)
    throw new WellposedError(
      'UNSUPPORTED_FORMAT',
      `version is ${version}, but this release reads version ${FILE_VERSION}; update wellposed`,
    );
}

/** Checks all but the problem and the options, which are the solver's to check. */
export function checkProblemFile<File extends ProblemFile>(file: File): File {
  // The version first: a later one may have other fields.
  if (typeof file?.version === 'number') checkVersion(file.version);
  checkFields('the problem file', file, ['$schema', 'version', 'solver', 'problem', 'options']);
  checkVersion(file.version);
  checkChoice('solver', file.solver, SOLVER_NAMES);
  return file;
}
