// Object headers: the messages that make up a group or a dataset.
import type { Cursor } from '../binary/cursor.js';
import { damaged, UnsupportedVariable } from '../failures.js';
import type { Hdf5File } from './file.js';

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  oldFillValue: 4,
  fillValue: 5,
  link: 6,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  symbolTable: 17,
};
const IS_SHARED = 2;

interface Message {
  type: number;
  flags: number;
  body: Cursor;
}

export interface Hdf5Object {
  file: Hdf5File;
  address: number;
  messages: Message[];
}

/** Leaves the cursor on the first message. */
function readPrefix(header: Cursor): { version: number; size: number; hasOrder: boolean } {
  if (header.bytes[header.position] === 1) {
    const size = header.skip(8).unsigned(4);
    header.skip(4);
    return { version: 1, size, hasOrder: false };
  }
  const flags = header.expect('OHDR\x02').unsigned(1);
  const timesAndLimits = (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
  const size = header.skip(timesAndLimits).unsigned(1 << (flags & 3));
  return { version: 2, size, hasOrder: (flags & 4) !== 0 };
}

export function readObject(file: Hdf5File, address: number): Hdf5Object {
  const visit = file.walker();
  const header = visit(address);
  const { version, size, hasOrder } = readPrefix(header);
  const [typeSize, gap] = version === 1 ? [2, 3] : [1, hasOrder ? 2 : 0];
  const messages: Message[] = [];
  const blocks = [header.over(header.take(size))];
  for (const block of blocks) {
    while (block.remaining >= typeSize + 3 + gap) {
      const [type, length, flags] = [typeSize, 2, 1].map((width) => block.unsigned(width));
      const body = block.over(block.skip(gap).take(length));
      if (type === MESSAGE.continuation) {
        const bytes = visit(file.address(body)).take(file.length(body));
        blocks.push(version === 1 ? block.over(bytes) : block.over(bytes.subarray(0, -4)).expect('OCHK'));
      } else messages.push({ type, flags, body });
    }
  }
  return { file, address, messages };
}

/** A shared message is a pointer to the object that holds the real one, such as a named datatype. */
function sharedBody(file: Hdf5File, type: number, pointer: Cursor): Cursor {
  const [version, place] = pointer.take(2);
  if (version === 3 && place === 1) {
    throw new UnsupportedVariable(
      "HDF5's table of shared messages is not read; rewrite the file with h5repack",
    );
  }
  const owner = readObject(file, file.address(pointer.skip(version === 1 ? 6 + file.lengthSize : 0)));
  const message = owner.messages.find((candidate) => candidate.type === type);
  if (!message || message.flags & IS_SHARED) throw damaged(file.format, 'a shared message leads nowhere');
  return message.body;
}

/** A fresh cursor on each message of one type. */
export function messagesOf({ file, messages }: Hdf5Object, type: number): Cursor[] {
  return messages
    .filter((message) => message.type === type)
    .map(({ flags, body }) => (flags & IS_SHARED ? sharedBody(file, type, body.at(0)) : body.at(0)));
}

export const messageOf = (object: Hdf5Object, type: number): Cursor | undefined =>
  messagesOf(object, type)[0];
