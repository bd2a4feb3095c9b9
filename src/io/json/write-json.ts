import { describe, invalidInput } from '../../common/errors.js';
import { checkTextSize, MAX_JSON_PARTS, MAX_JSON_VALUES, MAX_NESTING, tooLarge } from '../limits.js';
import { type ArrayType, arrayTypeOf, isTag } from './tags.js';

const INDENT = '  ';
/** The entries spelt at a time, so that the size limit is met before the engine's. */
const BATCH = 65536;
const DATA = 'numbers, strings, booleans, null, lists, typed arrays and plain objects';

/** Other languages read `-0` as an integer, and lose its sign. */
const spellFinite = (value: number): string => (Object.is(value, -0) ? '-0.0' : String(value));

/** Nine digits always tell one float32 from the next. */
function shortenFloat32(value: number): number {
  for (let digits = 7; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

function spellElement(type: ArrayType, value: number | bigint): string {
  if (typeof value === 'bigint' || !Number.isFinite(value)) return `"${value}"`;
  return spellFinite(type === 'float32' ? shortenFloat32(value) : value);
}

function isPlainObject(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Keeps to the limits of `readJson`, so that what is written loads back. */
class Writer {
  readonly #pieces: string[] = [];
  readonly #path: (string | number)[] = [];
  readonly #ancestors: object[] = [];
  #recent = '';
  #length = 0;
  #values = 0;
  #parts = 0;

  document(value: unknown): string {
    this.#value(value);
    this.#put('\n');
    return [...this.#pieces, this.#recent].join('');
  }

  #put(text: string): void {
    checkTextSize((this.#length += text.length));
    this.#recent += text;
    if (this.#recent.length < BATCH) return;
    this.#pieces.push(this.#recent);
    this.#recent = '';
  }

  #where(): string {
    const steps = this.#path.map((step) => {
      if (typeof step === 'number') return `[${step}]`;
      return /^[a-z_$][\w$]{0,40}$/i.test(step) ? `.${step}` : `[${describe(step)}]`;
    });
    return `value${steps.join('')}`;
  }

  /** `levels` are those that are about to open. */
  #count(values: number, parts: number, levels = 0): void {
    if (this.#ancestors.length + levels > MAX_NESTING)
      throw tooLarge(`${this.#where()} is nested over ${MAX_NESTING} levels deep; make it flatter`);
    if ((this.#values += values) > MAX_JSON_VALUES || (this.#parts += parts) > MAX_JSON_PARTS) {
      throw tooLarge(
        `${this.#where()} takes the JSON past ${MAX_JSON_VALUES} values or ${MAX_JSON_PARTS} keys, lists ` +
          'and objects; save large arrays with writeNpy',
      );
    }
  }

  #value(value: unknown): void {
    this.#count(1, 0);
    if (typeof value === 'number') return this.#number(value);
    if (value === null || typeof value === 'string' || typeof value === 'boolean')
      return this.#put(JSON.stringify(value));
    if (typeof value !== 'object')
      throw invalidInput(`${this.#where()} is ${describe(value)}; JSON holds only ${DATA}`);
    if (this.#ancestors.includes(value))
      throw invalidInput(`${this.#where()} is an object that contains itself; JSON holds no cycles`);
    if (Array.isArray(value)) return this.#list(value);
    const type = arrayTypeOf(value);
    if (type) return this.#typedArray(type, value as Float64Array);
    if (isPlainObject(value)) return this.#object(value);
    const kind = value.constructor?.name || 'a class';
    throw invalidInput(`${this.#where()} is an instance of ${kind}; JSON holds only ${DATA}`);
  }

  #number(value: number): void {
    if (Number.isFinite(value)) return this.#put(spellFinite(value));
    this.#count(2, 3, 1);
    this.#put(`{ "type": "number", "value": "${value}" }`);
  }

  #typedArray(type: ArrayType, array: ArrayLike<number | bigint>): void {
    this.#count(array.length + 2, 4, 2);
    this.#put(`{ "type": "${type}", "values": [`);
    for (let start = 0; start < array.length; start += BATCH) {
      const spelt: string[] = [];
      for (let index = start; index < Math.min(start + BATCH, array.length); index++)
        spelt.push(spellElement(type, array[index]));
      this.#put(`${start > 0 ? ', ' : ''}${spelt.join(', ')}`);
    }
    this.#put('] }');
  }

  #newLine(): string {
    return `\n${INDENT.repeat(this.#ancestors.length)}`;
  }

  #member(step: string | number, value: unknown): void {
    this.#path.push(step);
    this.#value(value);
    this.#path.pop();
  }

  #list(list: readonly unknown[]): void {
    this.#count(0, 1, 1);
    // Unlike `every`, `findIndex` stops at the first hole of a sparse list.
    const isCompact = list.findIndex((item) => typeof item !== 'number') < 0;
    this.#ancestors.push(list);
    const [opening, separator] = isCompact ? ['', ', '] : [this.#newLine(), `,${this.#newLine()}`];
    this.#put(`[${opening}`);
    for (let index = 0; index < list.length; index++) {
      if (index > 0) this.#put(separator);
      this.#member(index, list[index]);
    }
    this.#ancestors.pop();
    this.#put(isCompact ? ']' : `${this.#newLine()}]`);
  }

  #object(object: Record<string, unknown>): void {
    const given = Object.entries(object).filter(([, value]) => value !== undefined);
    // The user's own object may look like a tag.
    const fields = isTag(object, given.length) ? Object.entries({ type: 'object', entries: given }) : given;
    this.#count(0, 1 + fields.length, 1);
    this.#ancestors.push(object);
    this.#put('{');
    fields.forEach(([key, value], index) => {
      this.#put(`${index > 0 ? ',' : ''}${this.#newLine()}${JSON.stringify(key)}: `);
      this.#member(key, value);
    });
    this.#ancestors.pop();
    this.#put(fields.length === 0 ? '}' : `${this.#newLine()}}`);
  }
}

/**
 * Standard, indented JSON of plain data, which `readJson` turns back into the same data: typed arrays, NaN,
 * infinities and −0 included. Fields that are `undefined` are left out.
 */
export function writeJson(value: unknown): string {
  return new Writer().document(value);
}
