// An example for each solver, made by its forward model.
import { writeJson } from '../../io/index.js';
import { FILE_VERSION } from '../../solvers/names.js';
import type { SolverName } from '../../solvers/problem-types.js';
import { bayesExamples } from './bayes.js';
import { corrosionExamples } from './corrosion.js';
import type { Example, Examples } from './example.js';
import { fieldExamples } from './fields.js';
import { hiddenExamples } from './hidden.js';
import { materialExamples } from './materials.js';
import { tomographyExamples } from './tomography.js';

export const [PROBLEM_FILE, SCHEMA_FILE] = ['problem.json', 'problem.schema.json'];

const EXAMPLES: Examples<SolverName> = {
  ...tomographyExamples,
  ...bayesExamples,
  ...corrosionExamples,
  ...materialExamples,
  ...hiddenExamples,
  ...fieldExamples,
};

export function filesOf<Name extends SolverName>(
  solver: Name,
): { example: Example<Name>; files: Record<string, Uint8Array> } {
  const example = EXAMPLES[solver]();
  const { problem, options = {} } = example;
  const text = writeJson({ $schema: `./${SCHEMA_FILE}`, version: FILE_VERSION, solver, problem, options });
  return { example, files: { [PROBLEM_FILE]: new TextEncoder().encode(text), ...example.files } };
}
