import { DefinitionError } from '../errors/definition-error.js';
import type { Lookup, LookupAnswers, LookupQuery } from '../model/lookup.js';
import { getOwn } from '../values/objects.js';
import type { Dialect } from './dialect.js';
import { codesOf } from './error-codes.js';
import { mysql } from './mysql.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';
import { answersIn, type Question, statementFor } from './statement.js';

const DIALECTS = { sqlite, postgres, postgresql: postgres, mysql, mariadb: mysql };

export interface SqlLookupOptions {
  readonly dialect: keyof typeof DIALECTS;
  /** Runs one statement. It may return the rows, `{ rows }` as pg does, or `[rows, fields]` as mysql2 does. */
  // biome-ignore lint/suspicious/noExplicitAny: each driver has its own type for parameters
  readonly query: (sql: string, parameters: any[]) => unknown;
}

// An answer lists at most this many errors by default, so finding more misfits would be wasted queries.
const MAX_MISFITS = 100;
// SQLite's limit, which is the lowest.
const MAX_PARAMETERS = 32_766;

/** Undefined where a value does not fit its column, which fails the whole statement. */
type Ask = (questions: readonly Question[]) => Promise<boolean[] | undefined>;

function halves<T>(items: readonly T[]): [T[], T[]] {
  const half = Math.ceil(items.length / 2);
  return [items.slice(0, half), items.slice(half)];
}

const abortedError = (cause: unknown): DefinitionError =>
  new DefinitionError(
    'sqlLookup: `query` runs inside a transaction that an error has ended, as any value that its column cannot hold does. Give it a pool, or a connection outside the transaction.',
    { cause },
  );

/** Halves the questions until those that fail are found. They are answered with null. */
async function aroundMisfits(
  ask: Ask,
  all: readonly Question[],
  failTogether = (questions: readonly Question[]): boolean => questions.length === 1,
): Promise<LookupAnswers> {
  let misfits = 0;
  const answer = async (questions: readonly Question[]): Promise<LookupAnswers> => {
    if (questions.length === 0 || misfits > MAX_MISFITS) return questions.map(() => null);
    const answers = await ask(questions);
    if (answers !== undefined) return answers;
    if (failTogether(questions)) {
      misfits++;
      return questions.map(() => null);
    }
    const [first, second] = halves(questions);
    return [...(await answer(first)), ...(await answer(second))];
  };
  return answer(all);
}

/** Spreads the answers for some of the questions over all of them. */
function lookUpAmong(questions: readonly Question[], answers: LookupAnswers): (question: Question) => boolean | null {
  const byQuestion = new Map(questions.map((question, index) => [question, answers[index]]));
  return (question) => byQuestion.get(question) ?? null;
}

/** An id that its column cannot hold, such as a route's `abc`, is no fault of the value. It ignores no row. */
async function aroundMisfitIds(
  ask: Ask,
  askWithIdsAsText: Ask,
  questions: readonly Question[],
): Promise<LookupAnswers> {
  const answers = await ask(questions);
  if (answers !== undefined) return answers;
  const byText = lookUpAmong(questions, await aroundMisfits(askWithIdsAsText, questions));
  // A row that was found may still be the ignored one, under another spelling of its id.
  const doubtful = questions.filter((question) => byText(question) && question.ignore);
  const haveOneId = (some: readonly Question[]): boolean => new Set(some.map(({ ignore }) => ignore?.value)).size === 1;
  const byType = lookUpAmong(doubtful, await aroundMisfits(ask, doubtful, haveOneId));
  return questions.map((question) => byType(question) ?? byText(question));
}

/**
 * The option `lookup` for SQLite, PostgreSQL or MySQL, on any driver or ORM.
 *
 * @example
 * app.use(typedRequests({ lookup: sqlLookup({ dialect: 'postgres', query: (sql, values) => pool.query(sql, values) }) }));
 */
export function sqlLookup({ dialect: name, query }: SqlLookupOptions): Lookup {
  const named = getOwn(DIALECTS, name) as Dialect | undefined;
  if (named === undefined)
    throw new DefinitionError(`sqlLookup: The dialect must be one of ${Object.keys(DIALECTS).join(', ')}.`);
  const { equalsAsText, refuses, isMisfit, failsLate, isAborted } = named;
  // What the driver turned out to need. It is kept by the columns compared, since one of them can be the cause.
  const adapted = new Map<string, Dialect>();

  async function hasMisfit(sql: string, parameters: unknown[]): Promise<boolean> {
    try {
      await query(sql, parameters);
      return false;
    } catch (error) {
      const codes = codesOf(error);
      if (codes.some(isMisfit)) return true;
      throw codes.some((code) => isAborted?.(code)) ? abortedError(error) : error;
    }
  }

  /** A view or a policy can raise the same errors. A value is the cause if it fails with no row read, and null does not. */
  async function isOwnFault(dialect: Dialect, question: Question, codes: readonly string[]): Promise<boolean> {
    const [sql, parameters] = statementFor(dialect, [question], false);
    const failsAlone = codes.some((code) => failsLate?.(code)) || (await hasMisfit(sql, parameters));
    return (
      failsAlone &&
      !(await hasMisfit(
        sql,
        parameters.map(() => null),
      ))
    );
  }

  async function ask(questions: readonly Question[], changes?: Partial<Dialect>): ReturnType<Ask> {
    const first = questions[0] as Question;
    const { table, column, where } = first;
    const columns = JSON.stringify([table, column, ...Object.keys(where)]);
    const dialect = adapted.get(columns) ?? (named as Dialect);
    const [sql, parameters] = statementFor({ ...dialect, ...changes }, questions);
    if (parameters.length > MAX_PARAMETERS && questions.length > 1) {
      const [some, others] = halves(questions);
      const answers = [await ask(some, changes), await ask(others, changes)];
      return answers.includes(undefined) ? undefined : (answers.flat() as boolean[]);
    }
    try {
      return answersIn(await query(sql, parameters), questions.length);
    } catch (error) {
      const codes = codesOf(error);
      if (codes.some(isMisfit)) {
        if (questions.length > 1 || (await isOwnFault({ ...dialect, ...changes }, first, codes))) return undefined;
        throw error;
      }
      if (codes.some((code) => isAborted?.(code))) throw abortedError(error);
      const instead = dialect.insteadAfter?.(error);
      if (instead === undefined) throw error;
      adapted.set(columns, instead);
      return ask(questions, changes);
    }
  }

  async function batch(queries: readonly LookupQuery[]): Promise<LookupAnswers[]> {
    const asked = queries.map(({ values, ignore, ...rest }) =>
      values.map(
        (value): Question => ({ ...rest, value, ignore: ignore && refuses(ignore.value) ? undefined : ignore }),
      ),
    );
    const questions = asked
      .flat()
      .filter(({ value, where }) => ![value, ...Object.values(where)].some((each) => each !== null && refuses(each)));
    const answers =
      equalsAsText && questions.some(({ ignore }) => ignore)
        ? await aroundMisfitIds(ask, (some) => ask(some, { isOwnRow: equalsAsText }), questions)
        : await aroundMisfits(ask, questions);
    const answerTo = lookUpAmong(questions, answers);
    return asked.map((some) => some.map(answerTo));
  }

  return Object.assign(async (one: LookupQuery) => (await batch([one]))[0] as LookupAnswers, { batch });
}
