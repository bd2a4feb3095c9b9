// Functions of a point written as text, so that a problem which has one is still data.
import { isRecord, suggestion } from '../common/checks.js';
import { describe, invalidInput, unexpected } from '../common/errors.js';
import { mapData } from '../common/plain.js';
import { atan, atan2, cos, exp, hypot, log, pow, sin } from './elementary.js';

/** Called with a point, and then its normal or the time. */
export type Formula<Value = number> = ((...given: (number | ArrayLike<number>)[]) => Value) & {
  readonly formula: Value extends number ? string : readonly string[];
};

/** The point, the normal and the time, of which a caller may give only some. */
type Place = (ArrayLike<number> | undefined)[];
type Term = (place: Place) => number;

const VARIABLES = new Map<string, [part: number, axis: number]>([
  ['x', [0, 0]],
  ['y', [0, 1]],
  ['z', [0, 2]],
  ['nx', [1, 0]],
  ['ny', [1, 1]],
  ['nz', [1, 2]],
  ['t', [2, 0]],
]);
const FUNCTIONS = new Map<string, (first: number, second: number) => number>(
  Object.entries({
    ...{
      abs: Math.abs,
      sqrt: Math.sqrt,
      exp,
      log,
      sin,
      cos,
      atan,
      atan2,
      hypot,
      min: Math.min,
      max: Math.max,
    },
    tan: (x: number) => sin(x) / cos(x),
    step: (x: number) => (x < 0 ? 0 : 1),
  }),
);
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|\*\*|\S/gu;
/** Also bounds the depth of the recursion. */
const MOST_TOKENS = 1000;

class Parser {
  private readonly tokens: RegExpMatchArray[];
  private next = 0;

  constructor(
    private readonly name: string,
    private readonly text: string,
  ) {
    this.tokens = [
      ...text
        .slice(0, 100 * MOST_TOKENS)
        .replaceAll('−', '-')
        .matchAll(TOKEN),
    ];
    if (this.tokens.length > MOST_TOKENS || text.length > 100 * MOST_TOKENS)
      throw invalidInput(`${name} is too long; expected at most ${MOST_TOKENS} numbers, names and signs`);
  }

  whole(): Term {
    const term = this.sum();
    if (this.next < this.tokens.length) throw this.refusal('expected one of + - * / ^');
    return term;
  }

  private refusal(mend: string): Error {
    const token = this.tokens[this.next];
    const found = token
      ? `has ${describe(token[0])} at character ${(token.index ?? 0) + 1}`
      : 'ends too soon';
    return invalidInput(`${this.name} ${describe(this.text)} ${found}; ${mend}`);
  }

  private accept(...signs: string[]): string | undefined {
    return signs.includes(this.tokens[this.next]?.[0]) ? this.tokens[this.next++][0] : undefined;
  }

  private expect(sign: string): void {
    if (!this.accept(sign)) throw this.refusal(`expected '${sign}'`);
  }

  private sum(): Term {
    let term = this.product();
    for (let sign; (sign = this.accept('+', '-'));) {
      const [left, right] = [term, this.product()];
      term = sign === '+' ? (at) => left(at) + right(at) : (at) => left(at) - right(at);
    }
    return term;
  }

  private product(): Term {
    let term = this.power();
    for (let sign; (sign = this.accept('*', '/'));) {
      const [left, right] = [term, this.power()];
      term = sign === '*' ? (at) => left(at) * right(at) : (at) => left(at) / right(at);
    }
    return term;
  }

  /** −x^2 is −(x^2), and x^y^z is x^(y^z). */
  private power(): Term {
    const sign = this.accept('+', '-');
    if (sign) {
      const inner = this.power();
      return sign === '-' ? (at) => -inner(at) : inner;
    }
    const base = this.atom();
    if (!this.accept('^', '**')) return base;
    const exponent = this.power();
    return (at) => pow(base(at), exponent(at));
  }

  private atom(): Term {
    if (this.accept('(')) {
      const inner = this.sum();
      this.expect(')');
      return inner;
    }
    const word = this.tokens[this.next]?.[0] ?? '';
    const [variable, callee] = [VARIABLES.get(word), FUNCTIONS.get(word)];
    const value = word === 'pi' ? Math.PI : /^\.?\d/.test(word) ? Number(word) : undefined;
    if (!variable && !callee && value === undefined)
      throw this.refusal(
        /^\w/.test(word)
          ? suggestion(word, [...VARIABLES.keys(), 'pi', ...FUNCTIONS.keys()])
          : "expected a number, a name or '('",
      );
    this.next++;
    if (callee) return this.call(callee);
    return variable ? this.variable(word, ...variable) : () => value as number;
  }

  private call(callee: (first: number, second: number) => number): Term {
    this.expect('(');
    const first = this.sum();
    if (callee.length > 1) this.expect(',');
    const second = callee.length > 1 ? this.sum() : () => 0;
    this.expect(')');
    return (at) => callee(first(at), second(at));
  }

  private variable(word: string, part: number, axis: number): Term {
    return (at) => {
      const value = at[part]?.[axis];
      if (value !== undefined) return value;
      throw invalidInput(`${this.name} ${describe(this.text)} uses ${word}, which has no value there`);
    };
  }
}

function compile(name: string, text: unknown): Formula | Formula<number[]> {
  const texts: unknown[] = Array.isArray(text) ? Array.from(text) : [text];
  if (texts.length === 0 || !texts.every((own) => typeof own === 'string'))
    throw unexpected(name, text, "text such as 'exp(-y / 10)', or a list of such texts");
  const terms = texts.map((own) => new Parser(name, own).whole());
  const evaluate = (...given: (number | ArrayLike<number>)[]): number | number[] => {
    const [point, normal] = given.filter((own) => typeof own !== 'number');
    const place = [point, normal, given.filter((own) => typeof own === 'number')];
    return Array.isArray(text) ? terms.map((term) => term(place)) : terms[0](place);
  };
  return Object.freeze(Object.assign(evaluate, { formula: Array.isArray(text) ? texts : text })) as Formula;
}

/**
 * A function of x, y, z, the normal nx, ny, nz and the time t, from its text; a list of texts gives a vector.
 * Unlike other functions, it can be sent to a worker and gives the same bits in every engine.
 */
export function formula(text: string): Formula;
export function formula(texts: readonly string[]): Formula<number[]>;
export function formula(text: unknown): Formula | Formula<number[]> {
  return compile('the formula', text);
}

/** Turns each `{ formula }` within a problem into its function. */
export const withFormulas = <Value>(name: string, value: Value): Value =>
  mapData(name, value, (own, path) =>
    isRecord(own) && 'formula' in own && Object.keys(own).length === 1
      ? compile(path, own.formula)
      : undefined,
  ) as Value;
