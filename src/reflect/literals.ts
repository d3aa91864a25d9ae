/** The line separators are escaped, as some tools count them as line breaks. */
export function printValue(value: unknown): string {
  if (typeof value === 'bigint') return `BigInt("${value}")`;
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, (separator) => `\\u${separator.charCodeAt(0).toString(16)}`);
}

/** A type that throws once it is needed. */
export const printInvalid = (problem: string, place: string): string =>
  `$t.invalid(${printValue(`${problem} (${place})`)})`;

// A plain `"__proto__":` in an object literal would set the prototype.
export const printKey = (key: string): string => (key === '__proto__' ? '["__proto__"]' : printValue(key));

/** An object literal of plain `values` and of `code`, without the entries that are undefined or false. */
export function printObject(values: object, code: Readonly<Record<string, string | undefined>> = {}): string {
  const entries = [
    ...Object.entries(code).filter(([, text]) => text !== undefined),
    ...Object.entries(values).flatMap(([key, value]) =>
      value === undefined || value === false ? [] : [[key, printValue(value)]],
    ),
  ];
  return `{${entries.map(([key, text]) => `${key}:${text}`)}}`;
}
