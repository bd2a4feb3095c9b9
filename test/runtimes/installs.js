// Installs the package outside the checkout, as a user would.
import assert from 'node:assert/strict';
import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkout, compile, execute } from './tools.js';

function installInto(folder, specifier) {
  cpSync(join(import.meta.dirname, 'app'), folder, { recursive: true });
  copyFileSync(join(checkout, 'test/support/numbers.js'), join(folder, 'numbers.js'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  execute(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', specifier);
  return folder;
}

export function installPacked(root) {
  const packed = join(root, 'packed');
  mkdirSync(packed);
  execute(checkout, 'npm', 'pack', '--ignore-scripts', '--pack-destination', packed);
  return installInto(join(root, 'app'), join(packed, readdirSync(packed)[0]));
}

/** Installs the last commit, which builds itself. */
export const installFromGit = (root) => installInto(join(root, 'from-git'), `git+${pathToFileURL(checkout)}`);

export function checkCommand(app) {
  writeFileSync(join(app, 'scan.csv'), '0,1.5,1,0\n0,1,1.5,0\n');
  const command = join(app, 'node_modules/.bin/wellposed');
  execute(
    app,
    command,
    'reconstruct',
    'scan.csv',
    '--degrees',
    '0:90:90',
    '--method',
    'fbp',
    '--out',
    'image.npy',
  );
  assert.ok(existsSync(join(app, 'image.npy')));
  assert.match(execute(app, command, 'inspect', 'image.npy').stdout, /data +real +4×4/);
}

export const checkTypes = (app) => compile(app, '--lib', 'es2022', 'typed.ts');

export const checkManifest = (app) =>
  execute(
    app,
    join(checkout, 'node_modules/.bin/publint'),
    'run',
    'node_modules/wellposed',
    '--strict',
    '--pack',
    'false',
  );
