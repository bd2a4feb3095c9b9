// A row makes a small valid call: its arguments by name and in order. `call` is the function, unless it is the export of the row's name.

/** The same row for each of several names. */
export const each = (names, row) => Object.fromEntries(names.split(' ').map((name) => [name, row]));

export const method = (object, name) => ({ call: (...given) => object[name](...given) });
