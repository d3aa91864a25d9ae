import { DAY } from '../dates/calendar.js';
import { type Bind, type Comparison, type Dialect, dayOf, hasNul } from './dialect.js';
import { codesOf } from './error-codes.js';

// "ANY needs an array", from a driver that declares every string as text, and "no such type", for a column of arrays.
const NO_ARRAY = ['42809', '42704'];

/**
 * Drivers such as postgres.js convert a parameter to its column's type themselves: "true" becomes false, and a time
 * moves by the server's zone. They pass the text of an array on, so that PostgreSQL reads it.
 */
function isAmong(column: string, texts: readonly string[], bind: Bind): string {
  const items = texts.map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`);
  return `${column} = ANY(${bind(`{${items.join(',')}}`)})`;
}

/** A driver writes a `Date` in its own zone. That suits a timestamp which it wrote, but can move a date alone by a day. */
function equalsDate(column: string, date: Date, bind: Bind): string {
  // COALESCE turns a domain into the type below it.
  const isDateColumn = `pg_typeof(COALESCE(${column}, NULL)) = 'date'::regtype`;
  const atInstant = `${column} = ${bind(date)} AND NOT ${isDateColumn}`;
  const day = dayOf(date);
  // With a time, so that every type which takes a `Date` can read it.
  if (day !== undefined) return `(${atInstant} OR ${isAmong(column, [`${day} 00:00`], bind)} AND ${isDateColumn})`;

  // A time falls on the day that the driver would store. Naming the days that this can be lets an index be used.
  const days = [-DAY, 0, DAY].flatMap(
    (shift) => new Date(date.getTime() + shift).toJSON()?.replace(/T.*/, ' 00:00') ?? [],
  );
  const onDay = `${isAmong(column, days, bind)} AND ${column}::text = ${bind(date)}::date::text`;
  return `(${atInstant} OR ${onDay} AND ${isDateColumn})`;
}

const equalsPlainly: Comparison = (column, value, bind) =>
  `${column} = ${bind(value instanceof Date || typeof value === 'boolean' ? value : String(value))}`;

const equalsAsText: Comparison = (column, value, bind) => `CAST(${column} AS TEXT) = ${bind(String(value))}`;

export const postgres: Dialect = {
  quote: '"',
  placeholder: (position) => `$${position}`,
  equals: (column, value, bind) =>
    value instanceof Date ? equalsDate(column, value, bind) : isAmong(column, [String(value)], bind),
  equalsAsText,
  refuses: hasNul,
  // SQLSTATE class 22 is "data exception".
  isMisfit: (code) => /^22[\dA-Z]{3}$/.test(code),
  isAborted: (code) => code === '25P02',
  insteadAfter(error) {
    // knex numbers the placeholders itself, and says so before it sends anything.
    if (this.placeholder(1) !== '?' && /^Expected \d+ bindings, saw 0/.test(String((error as Error)?.message))) {
      return { ...this, placeholder: () => '?' };
    }
    if (this.equals !== equalsPlainly && codesOf(error).some((code) => NO_ARRAY.includes(code))) {
      return { ...this, equals: equalsPlainly, isOwnRow: equalsAsText };
    }
    return undefined;
  },
};
