import { type Bind, type Dialect, dayOf, hasNul } from './dialect.js';

/** SQLite has no type for dates. These are the ways in which its own functions and the usual ORMs write one. */
function spellingsOf(date: Date): string[] {
  const precise = date.toISOString().slice(0, -1);
  const spaced = precise.replace('T', ' ');
  const spellings = [`${precise}Z`, `${precise}+00:00`, spaced, `${spaced} +00:00`, String(date.getTime())];
  if (date.getUTCMilliseconds() === 0) {
    spellings.push(`${precise.slice(0, -4)}Z`, spaced.slice(0, -4), String(date.getTime() / 1000));
  }
  return spellings.concat(dayOf(date) ?? []);
}

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?$/;

/** A column with no declared type, such as one that a view works out, converts nothing. So a number is given both ways. */
function isAmong(column: string, texts: readonly string[], bind: Bind): string {
  const operands = texts.flatMap((text) =>
    PLAIN_NUMBER.test(text) ? [bind(text), `CAST(${bind(text)} AS NUMERIC)`] : bind(text),
  );
  return `${column} IN (${operands.join(', ')})`;
}

export const sqlite: Dialect = {
  quote: '"',
  placeholder: () => '?',
  equals(column, value, bind) {
    if (value instanceof Date) return isAmong(column, spellingsOf(value), bind);
    if (typeof value === 'boolean') return `${column} = ${bind(Number(value))}`;
    // Drivers bind every number as a float, which a text column would compare as "5.0".
    return isAmong(column, [String(value)], bind);
  },
  holdsNumber: (column) => `typeof(${column}) = 'integer'`,
  // Some drivers cut text at a NUL, and would look up another value.
  refuses: hasNul,
  isMisfit: () => false,
};
