import type { LookupValue } from '../model/options.js';
import { numericValue } from '../wire/scalars.js';

/** Adds a value to the query's parameters, and gives its placeholder. */
export type Bind = (value: LookupValue) => string;

export interface Dialect {
  readonly quote: string;
  placeholder(position: number): string;
  /** What the driver is given for a value. */
  parameter(value: LookupValue): unknown;
  equals(column: string, value: LookupValue, bind: Bind): string;
  differs(column: string, value: LookupValue, bind: Bind): string;
  /** Whether a value is known to fit no column, without asking. */
  refuses(value: LookupValue): boolean;
  /** Whether an error says that a value does not fit its column. */
  isMisfit(error: { code?: unknown; errno?: unknown }): boolean;
}

const hasNul = (value: LookupValue): boolean => typeof value === 'string' && value.includes('\0');
const plainEquals: Dialect['equals'] = (column, value, bind) => `${column} = ${bind(value)}`;

const sqlite: Dialect = {
  quote: '"',
  placeholder: () => '?',
  parameter(value) {
    if (value instanceof Date) return value.toISOString();
    // Drivers bind every number as a float, which a text column would compare as "5.0".
    return typeof value === 'boolean' ? Number(value) : String(value);
  },
  equals: plainEquals,
  differs: (column, value, bind) => `${column} IS NOT ${bind(value)}`,
  // Some drivers cut text at a NUL, and would look up another value.
  refuses: hasNul,
  isMisfit: () => false,
};

const postgres: Dialect = {
  quote: '"',
  placeholder: (position) => `$${position}`,
  parameter: (value) => (value instanceof Date || typeof value === 'boolean' ? value : String(value)),
  equals: plainEquals,
  // As text, so that a route's id which the column cannot hold ignores no row instead of failing the query.
  differs: (column, value, bind) => `CAST(${column} AS TEXT) IS DISTINCT FROM ${bind(String(value))}`,
  refuses: hasNul,
  // SQLSTATE class 22 is "data exception".
  isMisfit: ({ code }) => typeof code === 'string' && /^22[\dA-Z]{3}$/.test(code),
};

// Illegal mixes of collations and text that the column's character set lacks, and values that are no date or time.
const MYSQL_MISFITS: readonly unknown[] = [1267, 1270, 1271, 1292, 1366, 1525, 3854, 3988];

const mysql: Dialect = {
  quote: '`',
  placeholder: () => '?',
  // Beside the number 0, MySQL would read every text in the column as a number, and match most.
  parameter: (value) => (value instanceof Date ? value : typeof value === 'boolean' ? Number(value) : String(value)),
  equals(column, value, bind) {
    const equal = plainEquals(column, value, bind);
    if (typeof value !== 'string' || numericValue(value) !== undefined) return equal;
    // In a number column, MySQL takes "1abc" for 1.
    return `${equal} AND (CHARSET(${column}) <> 'binary' OR CAST(${column} AS BINARY) = CAST(${bind(value)} AS BINARY))`;
  },
  differs: (column, value, bind) => `NOT (${column} <=> ${bind(value)})`,
  refuses: () => false,
  isMisfit: ({ errno }) => MYSQL_MISFITS.includes(errno),
};

export const DIALECTS = { sqlite, postgres, postgresql: postgres, mysql, mariadb: mysql };
