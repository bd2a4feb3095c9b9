// JSON as people write it: with comments, trailing commas, and Python's NaN and Infinity.
import { describe } from '../../common/errors.js';
import { MAX_JSON_PARTS, MAX_JSON_VALUES, MAX_NESTING, tooLarge } from '../limits.js';
import { decodeCharacters, type TextInput, toTextInput } from '../text/decode.js';
import { errorAt, locate } from '../text/position.js';
import { SMART_QUOTE, syntaxError } from './syntax-errors.js';
import { isTag, revive } from './tags.js';

/** The lookaheads make `1.5mm` and `05` wrong as a whole, not a number and then something else. */
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\w.])/y;
const WORD = /(?:true|false|null|NaN|-?Infinity)(?!\w)/y;
// eslint-disable-next-line no-control-regex -- JSON forbids control characters in strings
const PLAIN_CHARACTERS = /[^"\\\0-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const REST_OF_LINE = /[^\r\n]*/y;
/** Includes the byte-order mark, and the spaces that come with text copied from a page. */
const WIDE_SPACE = /[\s\u200b]/;

class Parser {
  readonly #text: string;
  #position = 0;
  #values = 0;
  #parts = 0;

  constructor(text: string) {
    this.#text = text;
  }

  document(): unknown {
    const value = this.#value(0);
    if (this.#peek() !== '') throw syntaxError(this.#text, this.#position, 'the end of the text');
    return value;
  }

  /** Steps over a match at the current position. */
  #accept(pattern: RegExp): boolean {
    pattern.lastIndex = this.#position;
    if (!pattern.test(this.#text)) return false;
    this.#position = pattern.lastIndex;
    return true;
  }

  /** Steps to the next character that is neither space nor comment; `''` at the end. */
  #peek(): string {
    const text = this.#text;
    for (;;) {
      const code = text.charCodeAt(this.#position);
      if (code <= 32 ? code === 32 || (code >= 9 && code <= 13) : code > 127 && this.#isAtWideSpace())
        this.#position++;
      else if (code !== 47 || !this.#acceptComment()) return text.charAt(this.#position);
    }
  }

  #isAtWideSpace(): boolean {
    return WIDE_SPACE.test(this.#text[this.#position]);
  }

  #acceptComment(): boolean {
    const kind = this.#text[this.#position + 1];
    if (kind !== '*') return kind === '/' && this.#accept(REST_OF_LINE);
    const end = this.#text.indexOf('*/', this.#position + 2);
    if (end < 0) throw errorAt(this.#text, this.#position, 'a comment opens here and never closes; add */');
    this.#position = end + 2;
    return true;
  }

  #tooMuch(found: string): Error {
    return tooLarge(`${locate(this.#text, this.#position)}: the JSON ${found}`);
  }

  #countPart(): void {
    if (++this.#parts <= MAX_JSON_PARTS) return;
    throw this.#tooMuch(
      `has over ${MAX_JSON_PARTS} keys, lists and objects; save large arrays flat, or as NPY`,
    );
  }

  #value(depth: number): unknown {
    if (++this.#values > MAX_JSON_VALUES)
      throw this.#tooMuch(`has over ${MAX_JSON_VALUES} values; save large arrays as NPY`);
    const first = this.#peek();
    if (first === '"') return this.#string();
    if (first === '[' || first === '{') {
      if (depth === MAX_NESTING)
        throw this.#tooMuch(`is nested over ${MAX_NESTING} levels deep; save it flatter`);
      this.#countPart();
      return first === '[' ? this.#list(depth + 1) : this.#object(depth + 1);
    }
    const start = this.#position;
    if (this.#accept(NUMBER)) return Number(this.#text.slice(start, this.#position));
    if (!this.#accept(WORD)) throw syntaxError(this.#text, start, 'a value');
    if (first === 't' || first === 'f') return first === 't';
    return first === 'n' ? null : Number(this.#text.slice(start, this.#position));
  }

  #string(): string {
    const text = this.#text;
    const start = this.#position++;
    let hasEscapes = false;
    while (this.#accept(PLAIN_CHARACTERS) && this.#accept(ESCAPE)) hasEscapes = true;
    const last = text.charAt(this.#position);
    if (last === '"') {
      this.#position++;
      return hasEscapes
        ? JSON.parse(text.slice(start, this.#position))
        : text.slice(start + 1, this.#position - 1);
    }
    if (last === '\\')
      throw errorAt(
        text,
        this.#position,
        'this backslash starts no escape; write \\\\ for one, or / in a path',
      );
    if (last === '\t') throw errorAt(text, this.#position, 'text in quotes holds a tab; write it as \\t');
    const mend = SMART_QUOTE.test(text.slice(start, this.#position))
      ? 'replace the smart quote with a straight one (")'
      : 'add the closing quote, unless the file is truncated';
    throw errorAt(text, start, `a quote opens here and does not close on its line; ${mend}`);
  }

  /** Steps over the comma after an item, which the last may lack. */
  #separator(closer: ']' | '}'): void {
    const next = this.#peek();
    if (next === ',') this.#position++;
    else if (next !== closer) throw syntaxError(this.#text, this.#position, `',' or '${closer}'`);
  }

  #list(depth: number): unknown[] {
    const list: unknown[] = [];
    for (this.#position++; this.#peek() !== ']'; this.#separator(']')) list.push(this.#value(depth));
    this.#position++;
    return list;
  }

  #object(depth: number): unknown {
    const text = this.#text;
    const start = this.#position++;
    const object: Record<string, unknown> = {};
    let fieldCount = 0;
    for (; this.#peek() !== '}'; this.#separator('}'), fieldCount++) {
      const keyStart = this.#position;
      if (text[keyStart] !== '"') throw syntaxError(text, keyStart, 'a key');
      const key = this.#string();
      this.#countPart();
      if (Object.hasOwn(object, key))
        throw errorAt(text, keyStart, `the key ${describe(key)} appears twice in one object; remove one`);
      if (this.#peek() !== ':') throw syntaxError(text, this.#position, "':'");
      this.#position++;
      const value = this.#value(depth);
      // Assigning to an inherited name, such as `__proto__`, may call a setter.
      if (key in object)
        Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
      else object[key] = value;
    }
    this.#position++;
    return isTag(object, fieldCount) ? revive(object, (problem) => errorAt(text, start, problem)) : object;
  }
}

/**
 * The value of a JSON file, with the typed arrays and non-finite numbers that `writeJson` wrote.
 * Takes comments, trailing commas, a byte-order mark and UTF-16. A duplicate key is refused.
 */
export function readJson(content: TextInput): unknown {
  return new Parser(decodeCharacters(toTextInput(content), 'JSON')).document();
}
