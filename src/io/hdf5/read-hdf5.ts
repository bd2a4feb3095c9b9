import { sizeOf } from '../../common/arrays.js';
import type { Collection } from '../collection.js';
import { numericEntry } from '../entry.js';
import { UnsupportedVariable } from '../failures.js';
import { type Dataset, openDataset } from './dataset.js';
import { follow, type Link, listLinks, openRoot } from './group.js';
import type { Hdf5Object } from './object.js';
import { readNumbers, stringReader } from './values.js';

function addDataset(into: Collection, name: string, dataset: Dataset): void {
  const { type, shape } = dataset;
  if (type.kind === 'fixed-string' || type.kind === 'heap-string') {
    into.addStrings(name, sizeOf(shape), stringReader(dataset, into));
  } else {
    const [re, im] = readNumbers(dataset, into);
    into.add(name, numericEntry(shape, re, im));
  }
}

/** `ancestors` are the addresses of the groups that enclose this one. */
function addMembers(
  into: Collection,
  prefix: string,
  group: Hdf5Object,
  links: Link[],
  ancestors: number[],
): void {
  if (ancestors.includes(group.address))
    throw new UnsupportedVariable('an HDF5 link to a group that contains it');
  for (const link of links) {
    const name = prefix + link.name;
    into.variable(name, () => {
      const member = follow(group, link);
      const memberLinks = listLinks(member);
      if (memberLinks) addMembers(into, `${name}.`, member, memberLinks, [...ancestors, group.address]);
      else addDataset(into, name, openDataset(member));
    });
  }
}

export function readHdf5(bytes: Uint8Array, into: Collection): void {
  const { root, links } = openRoot(bytes, 'HDF5');
  addMembers(into, '', root, links, []);
}
