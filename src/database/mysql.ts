import { numericValue } from '../wire/scalars.js';
import { type Bind, type Dialect, dayOf } from './dialect.js';

// MySQL 8 could not convert a literal or a parameter.
const UNCONVERTED = ['1525', '3854', '3988'];
// Illegal mixes of collations and text that the column's character set lacks, and values that are no date or time.
const MISFITS = ['1267', '1270', '1271', '1292', '1366', ...UNCONVERTED];

const TIME = String.raw`\d{1,3}:[0-5]?\d(?::[0-5]?\d(?:\.\d+)?)?`;
const TIME_ALONE = new RegExp(`^-?${TIME}$`);
const DATE_OR_DATE_TIME = new RegExp(String.raw`^\d{4}[-/.]\d\d?[-/.]\d\d?(?:[T ]${TIME}(?:Z|[+-]\d\d:?\d\d)?)?$`);

// MySQL cannot be asked for a column's type. All but text have this character set, and differ in how they print.
const isNotText = (column: string): string => `CHARSET(${column}) = 'binary'`;
const printsLike = (column: string, pattern: string): string => `CAST(${column} AS BINARY) LIKE '${pattern}'`;

function equalsText(column: string, text: string, bind: Bind): string {
  const equal = `${column} = ${bind(text)}`;
  if (numericValue(text) !== undefined) return equal;
  // In a number column, MySQL takes "1abc" and "1:30" for 1. So only text, dates and times may match inexactly.
  const ways = [`NOT ${isNotText(column)}`, `CAST(${column} AS BINARY) = CAST(${bind(text)} AS BINARY)`];
  if (TIME_ALONE.test(text)) ways.push(printsLike(column, '%:__:__%'));
  if (DATE_OR_DATE_TIME.test(text)) ways.push(printsLike(column, '____-__-__%'));
  return `${equal} AND (${ways.join(' OR ')})`;
}

/** A driver writes a `Date` in its own zone. That suits a DATETIME which it wrote, but can move a date alone by a day. */
function equalsDate(column: string, date: Date, bind: Bind): string {
  const isDateColumn = `(${isNotText(column)} AND ${printsLike(column, '____-__-__')})`;
  const onDay = `${column} = DATE(${bind(dayOf(date) ?? date)}) AND ${isDateColumn}`;
  return `(${onDay} OR ${column} = ${bind(date)} AND NOT ${isDateColumn})`;
}

export const mysql: Dialect = {
  quote: '`',
  placeholder: () => '?',
  equals(column, value, bind) {
    if (value instanceof Date) return equalsDate(column, value, bind);
    if (typeof value === 'boolean') return `${column} = ${bind(Number(value))}`;
    // Beside the number 0, MySQL would read every text in the column as a number, and match most.
    return equalsText(column, String(value), bind);
  },
  holdsNumber: isNotText,
  // No column holds such a year, and mysql2 throws on some.
  refuses: (value) => value instanceof Date && (value.getFullYear() < 0 || value.getFullYear() > 9999),
  isMisfit: (code) => MISFITS.includes(code),
  failsLate: (code) => UNCONVERTED.includes(code),
};
