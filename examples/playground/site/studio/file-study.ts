import type { Matrix, ProblemFile } from 'wellposed';
import { readProblem, writeJson } from 'wellposed/io';
import { type Figure, plotImage, plotResult } from 'wellposed/plot';
import { messageOf } from '../format.js';
import { convergence, square } from '../panels/drawing.js';
import type { Drawing, Widths } from '../panels/panel.js';
import { literal } from './literal.js';
import { ADD_THE_FILE, type ScanForm } from './messages.js';
import { scanOf } from './scan.js';
import { COLORS, type Prepared, type Study } from './study.js';

type Contents = Map<string, Uint8Array>;

/** What a tab can be expected to hold. */
const MOST_BYTES = 512 * 1024 * 1024;

const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

async function contentsOf(files: File[]): Promise<Contents> {
  if (files.reduce((total, { size }) => total + size, 0) > MOST_BYTES)
    throw new Error('These files are over 512 MB, which is too much for a page. Use the command line.');
  const contents: Contents = new Map();
  for (const file of files) {
    const buffer = await file.arrayBuffer().catch(() => {
      throw new Error(
        `${file.name} cannot be read. If it is a folder, give its files; if it has changed, give it again.`,
      );
    });
    if (buffer.byteLength === 0) throw new Error(`${file.name} is empty.`);
    contents.set(file.name, new Uint8Array(buffer));
  }
  return contents;
}

/** A problem may come with JSON that it refers to, and with its schema. */
function problemAmong(contents: Contents): string | undefined {
  const all = [...contents].filter(([name]) => /\.jsonc?$/i.test(name) && !/\.schema\.json$/i.test(name));
  const problems = all.filter(([, bytes]) =>
    /"problem"\s*:/.test(new TextDecoder().decode(bytes).replaceAll('\0', '')),
  );
  if (problems.length > 1)
    throw new Error(
      `There are several problem files: ${problems.map(([name]) => name).join(', ')}. Keep one.`,
    );
  return (problems[0] ?? all[0])?.[0];
}

const programOf = (definitions: string): string => `import { readFileSync, writeFileSync } from 'node:fs';
import { solveProblem } from 'wellposed';
import { readProblem, writeJson } from 'wellposed/io';

// Run this beside your files.
${definitions}
const { file, warnings } = await readProblem(text, { open: (name) => readFileSync(name) });
const { solver, result } = solveProblem(file);
console.log(result.stopReason, result.iterations, [...warnings, ...result.warnings]);
writeFileSync('solved.json', writeJson({ version: 1, solver, result }));
`;

/** The problem file that a bare sinogram stands for. */
async function describeScan(contents: Contents, form: ScanForm): Promise<[string, string, string[]]> {
  const { problem, sweep, notes } = await scanOf(contents, form);
  const written = JSON.parse(JSON.stringify(problem));
  const lines = [`const problem = ${literal(written)};`];
  if (sweep) {
    const { views, span } = sweep;
    written.geometry.degrees = Array.from({ length: views }, (_, view) => (span * view) / views);
    lines.push(
      `problem.geometry.degrees = Array.from({ length: ${views} }, (_, view) => (${span} * view) / ${views});`,
    );
  }
  lines.push(`const text = writeJson({ version: 1, solver: 'reconstruct', problem });`);
  return [writeJson({ version: 1, solver: 'reconstruct', problem: written }), lines.join('\n'), notes];
}

async function prepare(files: File[], form: ScanForm): Promise<Prepared> {
  const contents = await contentsOf(files);
  const name = problemAmong(contents);
  const [text, definitions, notes] =
    name === undefined
      ? await describeScan(contents, form)
      : [contents.get(name) as Uint8Array, `const text = readFileSync(${literal(name)});`, []];
  const paths = new Map<string, string>();
  const open = (written: string): Uint8Array => {
    // A page gets files without their folders.
    const path = written.replace(/^\.[/\\]/, '');
    const namesake = paths.get(baseName(path)) ?? path;
    if (namesake !== path) throw new Error(`${namesake} and ${path} cannot be told apart here. Rename one.`);
    paths.set(baseName(path), path);
    const bytes = contents.get(baseName(path));
    if (!bytes) throw new Error(`it refers to ${path}, ${ADD_THE_FILE}`);
    return bytes;
  };
  const { file, warnings } = await readProblem(text, { open }).catch((error: unknown) => {
    throw name === undefined ? error : new Error(`${name}: ${messageOf(error)}`);
  });
  return {
    files: [file],
    code: programOf(definitions),
    notes: [...notes, ...warnings.map(({ message }) => message)],
  };
}

/** The panels of a standard figure one by one, so that they can flow with the page. */
function panelsOf(figure: Figure): Figure[] {
  const groups = figure.marks.filter((mark) => mark.kind === 'group');
  if (groups.length !== figure.marks.length) return [figure];
  const roomAfter = (start: number, axis: number, end: number): number =>
    Math.min(end, ...groups.map(({ offset }) => offset[axis]).filter((next) => next > start)) - start;
  const titles = figure.title.split('; ');
  return groups.map(({ marks, offset }, index) => ({
    ...figure,
    title: titles.length === groups.length ? titles[index] : figure.title,
    width: roomAfter(offset[0], 0, figure.width),
    height: roomAfter(offset[1], 1, figure.height),
    marks,
  }));
}

export function fileStudy(files: File[], form: ScanForm): Study {
  let file: ProblemFile | undefined;
  let standard: Figure[] | undefined;
  const track: Study['tracks'][number] = { heading: '', label: 'misfit', color: COLORS.default, history: [] };
  return {
    name: 'own',
    tracks: [track],
    preparing: 'Reading your files…',
    async prepare() {
      const prepared = await prepare(files, form);
      [file] = prepared.files;
      track.heading = file.solver;
      return prepared;
    },
    draw({ half }: Widths): Drawing[] {
      if (file && track.result)
        return (standard ??= panelsOf(plotResult(file.solver, file.problem, track.result)));
      const image = file?.solver === 'reconstruct' ? (track.estimate?.() as Matrix | undefined) : undefined;
      return [
        image && plotImage(image, { title: 'Reconstruction so far', colorMap: 'gray', ...square(half) }),
        convergence([track], half, square(half).height),
      ].filter((drawing) => drawing !== undefined);
    },
    facts: () => [],
  };
}
