import listings from 'playground:listings';
import type { ProblemFile, ProblemOf, SolverName } from 'wellposed';
import type { MethodName, Panel, Settings } from '../panels/panel.js';
import { literal } from './literal.js';
import { COLORS, type Study } from './study.js';

const LABELS = { default: 'default', paper: 'paper’s' };
const HEADINGS = { default: 'Default', paper: 'The paper’s' };

/** The very file that made the panel's readings, with the settings of the moment, and then the calls. */
function programOf({ id, solver, methods }: Panel, settings: Settings, chosen: MethodName[]): string {
  const setUp = listings[id]
    .replace(/^import \{ (.*) \} from 'wellposed';/m, (_, names: string) => {
      const all = [...names.split(', '), solver].sort().join(', ');
      return `import { writeFileSync } from 'node:fs';
import { ${all} } from 'wellposed';
import { plotResult, toSvg } from 'wellposed/plot';`;
    })
    .replace(/^export const settings = .*$/m, `const settings = ${literal(settings)};`)
    .replace(/^export /gm, '')
    .replace(/\/\*\* @type \{[^}]*\} \*\/ (?=\w)|^(\/\*\*| \*) @.*\r?\n/gm, '')
    .replace(/\/\*\* @type \{const\} \*\/ \((.*)\)/g, '$1')
    .replace(/^\/\*\*\r?\n \* (.*)\r?\n \*\//gm, '// $1');
  const calls = chosen.map((method, index) => {
    const [name, { options }] = [index > 0 ? 'paperResult' : 'result', methods[method]];
    const given = Object.keys(options).length > 0 ? `, ${literal(options)}` : '';
    return `const ${name} = ${solver}(problem${given});
console.log(${name}.stopReason, ${name}.iterations, ${name}.warnings);
writeFileSync('${id}${index > 0 ? '-paper' : ''}.svg', toSvg(plotResult('${solver}', problem, ${name})));
`;
  });
  return [setUp, 'const problem = measure(settings);', ...calls].join('\n');
}

export function panelStudy(panel: Panel, settings: Settings, chosen: MethodName[]): Study {
  let problem: ProblemOf<SolverName> | undefined;
  const tracks = chosen.map((method) => ({
    heading: `${HEADINGS[method]}: ${panel.methods[method].name}`,
    label: LABELS[method],
    color: COLORS[method],
    history: [],
  }));
  return {
    name: panel.id,
    tracks,
    preparing: 'Setting up…',
    async prepare() {
      problem = panel.experiment.measure(settings);
      const files = chosen.map(
        (method) =>
          ({
            version: 1,
            solver: panel.solver,
            problem,
            options: panel.methods[method].options,
          }) as ProblemFile,
      );
      return { files, code: programOf(panel, settings, chosen), notes: [] };
    },
    draw: (widths) => panel.draw({ ...widths, settings, problem, tracks }),
    facts: (result) => panel.facts(result, settings),
  };
}
