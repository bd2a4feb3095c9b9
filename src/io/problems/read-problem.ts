// Problem files, with the files that they refer to, and result files.
import { checkChoice, checkFields, checkFunction, isRecord } from '../../common/checks.js';
import { invalidInput, unexpected, type Warning, WellposedError } from '../../common/errors.js';
import { mapData } from '../../common/plain.js';
import { checkMaxMemory } from '../../common/solver.js';
import { withFormulas } from '../../numerics/formula.js';
import { checkProblemFile, checkVersion, SOLVER_NAMES } from '../../solvers/names.js';
import type { ProblemFile, ResultFile } from '../../solvers/problem-types.js';
import { toBytes } from '../binary/bytes.js';
import { readJson } from '../json/read-json.js';
import type { TextInput } from '../text/decode.js';
import { checkReference, readReference, type Reference } from './references.js';

type Content = ArrayBufferView | ArrayBufferLike;

export interface ReadProblemOptions {
  /** Gives the content of a file that the problem names. Without it, such a problem is refused. */
  open?: (name: string) => Content | Promise<Content>;
  /** The bytes allowed for the arrays of each file. Default 2 GiB. */
  maxMemory?: number;
}

export interface ReadProblem {
  /** With arrays and meshes in place of the references, and functions in place of the formulas. */
  file: ProblemFile;
  /** Of missing cells and skipped notes. */
  warnings: Warning[];
}

/** Each reference reads its file anew, so their count is bounded. */
const MOST_REFERENCES = 10_000;

const isReference = (value: object): boolean => isRecord(value) && 'file' in value;

/** Reads a problem file, which may have comments and trailing commas. */
export async function readProblem(
  content: TextInput,
  options: ReadProblemOptions = {},
): Promise<ReadProblem> {
  const { open } = checkFields('options', options, ['open', 'maxMemory']);
  if (open !== undefined) checkFunction('options.open', open);
  const maxMemory = checkMaxMemory(options.maxMemory);
  const written = readJson(content);
  if (isRecord(written) && 'result' in written)
    throw invalidInput('this is a result file; expected a problem file');
  const file = checkProblemFile(written as ProblemFile);

  const references = new Map<string, Reference>();
  const mapped = (replace: (value: object, path: string) => unknown): unknown[] =>
    (['problem', 'options'] as const).map((name) =>
      mapData(name, withFormulas(name, file[name]), (value, path) =>
        isReference(value) ? replace(value, path) : undefined,
      ),
    );
  mapped((value, path) => references.set(path, checkReference(path, value)));
  if (references.size > MOST_REFERENCES)
    throw new WellposedError(
      'TOO_LARGE',
      `the problem has ${references.size} references to files; expected at most ${MOST_REFERENCES}`,
    );

  const [contents, values] = [new Map<string, Uint8Array>(), new Map<string, unknown>()];
  const warnings: Warning[] = [];
  for (const [path, reference] of references) {
    const name = reference.file;
    if (!open)
      throw invalidInput(
        `${path} refers to the file '${name}', but no files can be opened here; put the numbers in its place`,
      );
    const own: Warning[] = [];
    try {
      const bytes = contents.get(name) ?? toBytes(await open(name));
      contents.set(name, bytes);
      values.set(path, await readReference(bytes, reference, maxMemory, own));
    } catch (error) {
      if (!(error instanceof WellposedError)) throw error;
      // What settles an ambiguity is a field of the reference.
      throw new WellposedError(
        error.code,
        `${name} (${path}): ${error.message.replace(/\boptions\.(?!maxMemory)/g, `${path}.`)}`,
      );
    }
    for (const { code, message } of own)
      if (!warnings.some((other) => other.message === `${name}: ${message}`))
        warnings.push({ code, message: `${name}: ${message}` });
  }
  const [problem, given = {}] = mapped((_, path) => values.get(path));
  return {
    file: { version: file.version, solver: file.solver, problem, options: given } as ProblemFile,
    warnings,
  };
}

/** Reads what `wellposed solve` wrote, or `writeJson(solveProblem(…))`. */
export function readResult(content: TextInput): ResultFile {
  const file = readJson(content) as ResultFile;
  if (typeof file?.version === 'number') checkVersion(file.version);
  checkFields('the result file', file, ['version', 'solver', 'result']);
  checkVersion(file.version);
  checkChoice('solver', file.solver, SOLVER_NAMES);
  if (!isRecord(file.result)) throw unexpected('result', file.result, "a solver's result");
  return file;
}
