// Numbers as people read them.
const SUPERSCRIPTS: Record<string, string> = Object.fromEntries(
  [...'-0123456789'].map((digit, index) => [digit, '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'[index]]),
);

export function short(value: number, digits = 3): string {
  const isPlain =
    value === 0 || !Number.isFinite(value) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6);
  if (isPlain) return String(Number(value.toPrecision(digits))).replace('-', '−');
  const [mantissa, exponent] = value.toExponential(Math.min(digits, 2) - 1).split('e');
  return `${short(Number(mantissa))}·10${[...exponent].map((digit) => SUPERSCRIPTS[digit] ?? '').join('')}`;
}

export const percent = (share: number): string => `${short(100 * share, 2)} %`;

export const plusMinus = (value: number, std: number): string => `${short(value)} ± ${short(std, 2)}`;

export const duration = (milliseconds: number): string =>
  milliseconds >= 1000 ? `${short(milliseconds / 1000, 2)} s` : `${short(milliseconds)} ms`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
