/** Plain data as JavaScript, on one line. Any text stays a string, whatever it holds. */
export function literal(value: unknown): string {
  if (typeof value === 'string') return /^[\w .-]*$/.test(value) ? `'${value}'` : JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).flatMap(([key, own]) =>
    own === undefined ? [] : [`${/^[a-z]\w*$/i.test(key) ? key : literal(key)}: ${literal(own)}`],
  );
  return `{ ${fields.join(', ')} }`;
}
