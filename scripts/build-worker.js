// Bundles the compiled worker into a string, so that a pool needs no file of its own and no bundler setting.
import { writeFileSync } from 'node:fs';
import { rolldown } from 'rolldown';

const folder = `${process.argv[2]}/src/workers`;
const build = await rolldown({
  input: `${folder}/worker.js`,
  platform: 'browser',
  tsconfig: false,
  treeshake: { moduleSideEffects: false },
});
const { output } = await build.generate({ format: 'iife', minify: true });
await build.close();
writeFileSync(`${folder}/source.js`, `export const workerSource = ${JSON.stringify(output[0].code)};\n`);
