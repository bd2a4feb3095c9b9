import { describe } from '../../common/errors.js';
import type { Collection } from '../collection.js';
import { foreign, UnsupportedVariable } from '../failures.js';
import { readNpy } from './read-npy.js';
import { extract, listZip } from './zip.js';

/** macOS adds a `._name` twin of each file to the archives that it makes. */
const isArray = (path: string): boolean => path.endsWith('.npy') && !path.startsWith('__MACOSX/');

export function readNpz(bytes: Uint8Array, into: Collection): void {
  const members = listZip(bytes);
  const paths = members.map(({ name }) => name);
  if (!paths.some(isArray)) {
    if (paths.length === 0) throw foreign('an empty zip archive');
    if (paths.some((path) => path.startsWith('xl/')))
      throw foreign('an Excel workbook', 'save the sheet as CSV');
    throw foreign(`a zip archive of other files, such as ${describe(paths[0])}`, 'unpack it first');
  }
  for (const member of members) {
    const name = member.name.replace(/\.npy$/, '').replaceAll('/', '.');
    into.variable(name, () => {
      if (!isArray(member.name))
        throw new UnsupportedVariable('this member of the archive is not an NPY array');
      readNpy(extract(member, into), into, name);
    });
  }
}
