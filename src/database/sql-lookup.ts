import { DefinitionError } from '../errors/definition-error.js';
import type { Lookup, LookupQuery, LookupValue } from '../model/options.js';
import { getOwn, isKeyed } from '../wire/objects.js';
import { type Bind, DIALECTS, type Dialect } from './dialects.js';

export interface SqlLookupOptions {
  readonly dialect: keyof typeof DIALECTS;
  /** Runs one statement. It may return the rows, `{ rows }` as pg does, or `[rows, fields]` as mysql2 does. */
  // biome-ignore lint/suspicious/noExplicitAny: each driver has its own type for parameters
  readonly query: (sql: string, parameters: any[]) => unknown;
}

// An answer lists at most this many errors by default, so finding more misfits would be wasted queries.
const MAX_MISFITS = 100;

/** One row, with a column for each value. The database does the comparing, by its own types and collations. */
function statementFor(
  dialect: Dialect,
  { table, column, where, ignore }: LookupQuery,
  values: readonly LookupValue[],
): [string, unknown[]] {
  const { quote } = dialect;
  const parameters: unknown[] = [];
  const bind: Bind = (value) => dialect.placeholder(parameters.push(dialect.parameter(value)));
  const identifier = (name: string): string => {
    // Drivers that fill in placeholders themselves would also fill one inside quotes.
    if (name === '' || /[\0?]/.test(name)) throw new DefinitionError(`"${name}" cannot name a table or a column.`);
    return quote + name.replaceAll(quote, quote + quote) + quote;
  };
  // SQLite reads an unknown quoted name as text, unless it has its table before it.
  const field = (name: string): string => `t.${identifier(name)}`;
  const from = table.split('.').map(identifier).join('.');

  const tests = values.map((value, index) => {
    const conditions = [
      dialect.equals(field(column), value, bind),
      ...Object.entries(where).map(([name, wanted]) =>
        wanted === null ? `${field(name)} IS NULL` : dialect.equals(field(name), wanted, bind),
      ),
      ...(ignore ? [dialect.differs(field(ignore.column), ignore.value, bind)] : []),
    ];
    return `EXISTS (SELECT 1 FROM ${from} t WHERE ${conditions.join(' AND ')}) AS found${index}`;
  });
  return [`SELECT ${tests.join(', ')}`, parameters];
}

function answersIn(result: unknown, count: number): boolean[] {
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

/** ORMs wrap the driver's error. */
function isMisfit(dialect: Dialect, error: unknown): boolean {
  const { driverError, cause, original } = (isKeyed(error) ? error : {}) as Record<string, unknown>;
  return [error, driverError, cause, original].some((each) => isKeyed(each) && dialect.isMisfit(each));
}

/**
 * The option `lookup` for SQLite, PostgreSQL or MySQL, on any driver or ORM.
 *
 * @example
 * app.use(typedRequests({ lookup: sqlLookup({ dialect: 'postgres', query: (sql, values) => pool.query(sql, values) }) }));
 */
export function sqlLookup({ dialect: name, query }: SqlLookupOptions): Lookup {
  const dialect = getOwn(DIALECTS, name) as Dialect | undefined;
  if (dialect === undefined)
    throw new DefinitionError(`sqlLookup: The dialect must be one of ${Object.keys(DIALECTS).join(', ')}.`);

  return async (request) => {
    let misfits = 0;
    // One value that does not fit fails the whole statement, so the list is halved until it is found.
    const ask = async (values: readonly LookupValue[]): Promise<(boolean | null)[]> => {
      if (values.length === 0 || misfits > MAX_MISFITS) return values.map(() => null);
      try {
        return answersIn(await query(...statementFor(dialect, request, values)), values.length);
      } catch (error) {
        if (!isMisfit(dialect, error)) throw error;
      }
      if (values.length > 1) {
        const half = Math.ceil(values.length / 2);
        return [...(await ask(values.slice(0, half))), ...(await ask(values.slice(half)))];
      }
      misfits++;
      return [null];
    };

    const scope = [...Object.values(request.where), request.ignore?.value];
    if (scope.some((value) => value !== null && value !== undefined && dialect.refuses(value)))
      return request.values.map(() => null);
    const answers = (await ask(request.values.filter((value) => !dialect.refuses(value)))).values();
    return request.values.map((value) => (dialect.refuses(value) ? null : (answers.next().value ?? null)));
  };
}
