import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(import.meta.dirname, '../..', process.env.WELLPOSED_DATA ?? '../shared/data');

/** Third-party data is read in place; tests that need it skip without it. */
export const hasData = existsSync(folder);
export const dataPath = (name) => resolve(folder, name);
export const dataBytes = (name) => new Uint8Array(readFileSync(dataPath(name)));
