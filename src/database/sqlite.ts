import { type Dialect, dayOf, hasNul } from './dialect.js';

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

export const sqlite: Dialect = {
  quote: '"',
  placeholder: () => '?',
  equals(column, value, bind) {
    if (value instanceof Date) return `${column} IN (${spellingsOf(value).map(bind).join(', ')})`;
    // Drivers bind every number as a float, which a text column would compare as "5.0".
    return `${column} = ${bind(typeof value === 'boolean' ? Number(value) : String(value))}`;
  },
  holdsNumber: (column) => `typeof(${column}) = 'integer'`,
  // Some drivers cut text at a NUL, and would look up another value.
  refuses: hasNul,
  isMisfit: () => false,
};
