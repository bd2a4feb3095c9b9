// The standard figure of each solver. To add one, write its panels in results/ and give it a row here.
import { checkChoice, isRecord } from '../common/checks.js';
import { invalidInput, unexpected } from '../common/errors.js';
import type { SolverName } from '../solvers/problem-types.js';
import type { Figure } from './figure.js';
import { plotPanels } from './panels.js';
import { posteriorPanels } from './results/bayes.js';
import { cauchyPanels } from './results/cauchy.js';
import {
  conductivityPanels,
  electrodePanels,
  patchPanels,
  reactionPanels,
  robinPanels,
} from './results/coefficients.js';
import {
  biharmonicPanels,
  elasticityPanels,
  exteriorPanels,
  interiorPanels,
  potentialPanels,
} from './results/forward.js';
import { biharmonicBoundaryPanels, polygonPanels, voidPanels, wallLossPanels } from './results/shapes.js';
import { slicePanels, stackPanels } from './results/tomography.js';

/** The panels, and the field by which to know the solver's result. */
const FIGURES = {
  reconstruct: [slicePanels, 'image'],
  reconstructStack: [stackPanels, 'slices'],
  variationalBayes: [posteriorPanels, 'mean'],
  expectationPropagation: [posteriorPanels, 'fitted'],
  layeredGaussian: [posteriorPanels, 'mean'],
  recoverRobinProfile: [robinPanels, 'coefficient'],
  recoverRobinGraded: [robinPanels, 'coefficient'],
  recoverRobinPatches: [patchPanels, 'patches'],
  recoverConductivity: [conductivityPanels, 'tensor'],
  recoverReactionRate: [reactionPanels, 'rate'],
  imageFromElectrodes: [electrodePanels, 'change'],
  findWallLoss: [wallLossPanels, 'displacement'],
  findPolygonalBoundary: [polygonPanels, 'vertices'],
  findBiharmonicBoundary: [biharmonicBoundaryPanels, 'found'],
  findVoids: [voidPanels, 'voids'],
  solveLaplaceCauchy: [cauchyPanels, 'wall'],
  solveHelmholtzCauchy: [cauchyPanels, 'wall'],
  solveAxisymmetricPotential: [potentialPanels, 'field'],
  solveAxisymmetricElasticity: [elasticityPanels, 'field'],
  solveExteriorHelmholtz: [exteriorPanels, 'field'],
  solveInteriorHelmholtz: [interiorPanels, 'field'],
  solveBiharmonic: [biharmonicPanels, 'field'],
} satisfies Record<SolverName, [(problem: never, result: never) => Figure[], string]>;

/** What a solver found, with its band, its geometry, and the fit or the convergence beside it. */
export function plotResult(solver: SolverName, problem: object, result: object): Figure {
  const [panelsOf, field] = FIGURES[checkChoice('solver', solver, Object.keys(FIGURES) as SolverName[])];
  if (!isRecord(problem)) throw unexpected('problem', problem, `what ${solver} was given`);
  if (!isRecord(result)) throw unexpected('result', result, `what ${solver} returned`);
  if (!(field in result)) throw invalidInput(`result has no ${field}; expected what ${solver} returned`);
  try {
    return plotPanels(panelsOf(problem as never, result as never));
  } catch (error) {
    // The plots check every number, but a part that is missing or of another type is met on the way to them.
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw invalidInput(
      `result is not what ${solver} returned for this problem (${error.message}); pass both unchanged`,
    );
  }
}
