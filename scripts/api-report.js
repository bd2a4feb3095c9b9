// npm run api [-- --check]: writes docs/api-report.txt, every exported name with the types that it reaches, or compares with it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

const REPORT = 'docs/api-report.txt';

/** @type {{ exports: Record<string, string | { types: string }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports).flatMap(([path, target]) =>
  typeof target === 'string' ? [] : [{ name: `wellposed${path.slice(1)}`, file: target.types }],
);
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** @param {ts.Symbol} symbol */
const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** @param {ts.Symbol} symbol */
const statementsOf = (symbol) =>
  (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) => !relative('dist/types', node.getSourceFile().fileName).startsWith('..'));

/** @param {ts.Symbol} symbol */
const textOf = (symbol) =>
  statementsOf(symbol)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .map((text) => text.replace(/^(export )?(declare )?/, '').replaceAll('    ', '  '))
    .join('\n');

/** @type {Set<ts.Symbol>} */
const reached = new Set();

/** @param {ts.Node} node */
function reach(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && statementsOf(resolved(symbol)).length > 0) reached.add(resolved(symbol));
  node.forEachChild(reach);
}

/** @type {Set<ts.Symbol>} */
const listed = new Set();
const sections = entries.map(({ name, file }) => {
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${file} is missing; build first`);
  const exported = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
  const texts = exported.map((alias) => {
    const symbol = resolved(alias);
    if (listed.has(symbol)) return `${alias.name}, as above`;
    listed.add(symbol);
    reached.add(symbol);
    return (alias.name === symbol.name ? '' : `${alias.name} = `) + textOf(symbol);
  });
  return `# ${name}\n\n${texts.join('\n')}\n`;
});
// The set grows while it is walked.
for (const symbol of reached) statementsOf(symbol).forEach(reach);
const unnamed = [...reached].filter((symbol) => !listed.has(symbol)).map(textOf);
const report = [...sections, `# Reached, but not exported by name\n\n${unnamed.sort().join('\n')}\n`].join(
  '\n',
);

if (!process.argv.includes('--check')) writeFileSync(REPORT, report);
else if (!existsSync(REPORT) || readFileSync(REPORT, 'utf8') !== report) {
  console.error(`The API differs from ${REPORT}. Run npm run api, and see that no program would break.`);
  process.exitCode = 1;
}
