// Users' text, made safe and measured.
import { unexpected } from '../../common/errors.js';
import { ACCENTS, GLYPHS, MISSING_GLYPH } from './glyphs.js';

/** A stretch of one size. `scale` and `rise` are shares of the line's size. */
interface Span {
  text: string;
  scale: number;
  rise: number;
}

const LONGEST = 500;
const PLAIN = '0123456789+−';
const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻';
const LOWERED = '₀₁₂₃₄₅₆₇₈₉₊₋';
const SCRIPTS = new RegExp(`[${RAISED}]+|[${LOWERED}]+|[^${RAISED}${LOWERED}]+`, 'g');
/** Control characters, those that turn the writing round, lone surrogates, and the two that XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** One line, in which what cannot be printed shows as U+FFFD. */
export const printable = (text: string): string =>
  text.slice(0, LONGEST).replace(/\s+/g, ' ').replace(UNPRINTABLE, '\ufffd').trim();

export function readText(name: string, value: unknown, otherwise = ''): string {
  if (value === undefined) return otherwise;
  if (typeof value !== 'string') throw unexpected(name, value, 'a string');
  return printable(value);
}

export const superscript = (power: number): string =>
  String(power).replace(/./g, (digit) => RAISED[PLAIN.indexOf(digit === '-' ? '−' : digit)]);

export function spansOf(text: string): Span[] {
  return (text.match(SCRIPTS) ?? []).map((part) => {
    const script = [RAISED, LOWERED].find((digits) => digits.includes(part[0]));
    if (!script) return { text: part, scale: 1, rise: 0 };
    const plain = part.replace(/./g, (digit) => PLAIN[script.indexOf(digit)]);
    return { text: plain, scale: 0.75, rise: script === RAISED ? 0.4 : -0.18 };
  });
}

/** Accents follow their letters, and an i gives up its dot to them. */
export const glyphsOf = (text: string): string[] =>
  Array.from(
    text.normalize('NFD').replace(/i(?=[\u0300-\u030c])/g, 'ı'),
    (character) => GLYPHS[character] ?? ACCENTS[character] ?? MISSING_GLYPH,
  );

/** In ems. */
export const advanceOf = (glyph: string): number => parseInt(glyph, 10) / 100;

export function widthOf(text: string, size: number): number {
  let width = 0;
  for (const span of spansOf(text)) {
    for (const glyph of glyphsOf(span.text)) width += span.scale * advanceOf(glyph);
  }
  return size * width;
}

/** Ends in an ellipsis if it is wider than `room`. */
export function shortened(text: string, size: number, room: number): string {
  if (widthOf(text, size) <= room) return text;
  let [kept, left] = ['', room - widthOf('…', size)];
  for (const character of text) {
    left -= widthOf(character, size);
    if (left < 0) break;
    kept += character;
  }
  return `${kept}…`;
}
