import { DefinitionError } from '../errors/definition-error.js';
import type { LookupQuery, LookupValue } from '../model/lookup.js';
import { getOwn, isKeyed } from '../values/objects.js';
import type { Bind, Dialect } from './dialect.js';

/** Whether a row has one value. */
export interface Question extends Omit<LookupQuery, 'values'> {
  readonly value: LookupValue;
}

function identifier({ quote }: Dialect, name: string): string {
  // Drivers that fill in placeholders themselves would also fill one inside quotes.
  if (name === '' || /[\0?]/.test(name)) throw new DefinitionError(`"${name}" cannot name a table or a column.`);
  return quote + name.replaceAll(quote, quote + quote) + quote;
}

function whereCondition(dialect: Dialect, column: string, wanted: LookupValue | null, bind: Bind): string {
  if (wanted === null) return `${column} IS NULL`;
  const equal = dialect.equals(column, wanted, bind);
  // The string form of a rule can only say a boolean as text.
  if (dialect.holdsNumber === undefined || (wanted !== 'true' && wanted !== 'false')) return equal;
  return `(${equal} OR ${dialect.holdsNumber(column)} AND ${column} = ${Number(wanted === 'true')})`;
}

function existsClause(dialect: Dialect, question: Question, bind: Bind, readsRows: boolean): string {
  const { table, column, value, where, ignore } = question;
  // SQLite reads an unknown quoted name as text, unless it has its table before it.
  const field = (name: string): string => `t.${identifier(dialect, name)}`;
  const from = table.split('.').map((name) => identifier(dialect, name));
  const conditions = [
    dialect.equals(field(column), value, bind),
    ...Object.entries(where).map(([name, wanted]) => whereCondition(dialect, field(name), wanted, bind)),
  ];
  if (ignore) {
    const isOwnRow = (dialect.isOwnRow ?? dialect.equals)(field(ignore.column), ignore.value, bind);
    conditions.push(`(${isOwnRow}) IS NOT TRUE`);
  }
  if (!readsRows) conditions.push('1 = 0');
  return `EXISTS (SELECT 1 FROM ${from.join('.')} t WHERE ${conditions.join(' AND ')})`;
}

/** One row, with a column for each question. The database does the comparing, by its own types and collations. */
export function statementFor(
  dialect: Dialect,
  questions: readonly Question[],
  readsRows = true,
): [sql: string, parameters: unknown[]] {
  const parameters: unknown[] = [];
  const bind: Bind = (parameter) => dialect.placeholder(parameters.push(parameter));
  const columns = questions.map(
    (question, index) => `${existsClause(dialect, question, bind, readsRows)} AS found${index}`,
  );
  return [`SELECT ${columns.join(', ')}`, parameters];
}

export function answersIn(result: unknown, count: number): boolean[] {
  const rows = isKeyed(result) ? result.rows : result;
  const first = Array.isArray(rows) ? rows[0] : undefined;
  const row = Array.isArray(first) && isKeyed(first[0]) ? first[0] : first;
  return Array.from({ length: count }, (_, index) => {
    const found = getOwn(row, Array.isArray(row) ? index : `found${index}`);
    // Reading a result that we do not understand as "not found" would let a duplicate through.
    if (found === undefined || found === null)
      throw new DefinitionError("sqlLookup: `query` must return the statement's rows.");
    return found === true || found === 't' || Number(found) === 1;
  });
}
