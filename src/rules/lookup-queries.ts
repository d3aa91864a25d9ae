import { DefinitionError } from '../errors/definition-error.js';
import type { Lookup, LookupAnswers, LookupQuery, LookupValue } from '../model/lookup.js';
import { runLimited } from '../values/limited.js';
import type { Scope } from './lookup-scope.js';

const MAX_VALUES = 1000;
// A look-up with no `batch` is called for each scope. A list of 1,000 rows must not take all of a pool's connections.
const AT_ONCE = 5;

/** Whether a row in a scope has a value. Null until it is answered, and where the column cannot hold the value. */
export interface Pending {
  readonly value: LookupValue;
  found: boolean | null;
}

interface Group {
  readonly scope: Scope;
  readonly questions: Pending[];
}

const keyOf = (value: LookupValue | null | undefined): string =>
  value instanceof Date ? `date ${value.getTime()}` : `${typeof value} ${value}`;

/** Splits the groups into batches of at most 1,000 values. */
function batchesOf(groups: readonly Group[]): Group[][] {
  const batches: Group[][] = [];
  let room = 0;
  for (const { scope, questions } of groups) {
    for (let start = 0; start < questions.length; ) {
      if (room === 0) batches.push([]);
      room ||= MAX_VALUES;
      const taken = questions.slice(start, start + room);
      batches.at(-1)?.push({ scope, questions: taken });
      start += taken.length;
      room -= taken.length;
    }
  }
  return batches;
}

async function answersTo(lookup: Lookup, queries: readonly LookupQuery[]): Promise<readonly LookupAnswers[]> {
  if (queries.length > 1 && typeof lookup.batch === 'function') return lookup.batch(queries);
  const answers: LookupAnswers[] = [];
  const ask = async (index: number): Promise<void> => {
    answers[index] = await lookup(queries[index] as LookupQuery);
  };
  await runLimited(queries.length, ask, { atOnce: AT_ONCE });
  return answers;
}

/** Gathers what a rule wants to know of one column, so that each value is asked once for each scope. */
export class LookupQueries {
  readonly #byScope = new Map<string, { scope: Scope; byValue: Map<string, Pending> }>();
  readonly #numbers = new Map<string, number>();
  /** Each condition's last value with its number. A long one is likely to be the same for the next row. */
  readonly #last: [value: unknown, number: number][] = [];
  #lastScope: [Scope, Map<string, Pending>] | undefined;

  #numberOf(value: LookupValue | null | undefined, condition: number): number {
    const last = this.#last[condition];
    if (last && last[0] === value) return last[1];
    const key = keyOf(value);
    const number = this.#numbers.get(key) ?? this.#numbers.size;
    this.#numbers.set(key, number);
    this.#last[condition] = [value, number];
    return number;
  }

  add(scope: Scope, values: readonly LookupValue[]): Pending[] {
    if (scope !== this.#lastScope?.[0]) this.#lastScope = [scope, this.#groupOf(scope)];
    const byValue = this.#lastScope[1];
    return values.map((value) => {
      const key = keyOf(value);
      return byValue.get(key) ?? (byValue.set(key, { value, found: null }).get(key) as Pending);
    });
  }

  #groupOf(scope: Scope): Map<string, Pending> {
    const scopeKey = [scope.ignore?.value, ...Object.values(scope.where)]
      .map((value, index) => this.#numberOf(value, index))
      .join();
    const group = this.#byScope.get(scopeKey) ?? { scope, byValue: new Map<string, Pending>() };
    this.#byScope.set(scopeKey, group);
    return group.byValue;
  }

  async ask(lookup: Lookup, table: string, column: string): Promise<void> {
    const groups = [...this.#byScope.values()].map(({ scope, byValue }) => ({
      scope,
      questions: [...byValue.values()],
    }));
    for (const batch of batchesOf(groups)) {
      const answers = await answersTo(
        lookup,
        batch.map(({ scope, questions }) => ({ table, column, values: questions.map(({ value }) => value), ...scope })),
      );
      for (const [index, { questions }] of batch.entries()) {
        const found = answers?.[index];
        if (found?.length !== questions.length)
          throw new DefinitionError('The option lookup must give one answer for each value.');
        for (const [position, question] of questions.entries()) question.found = found[position] ?? null;
      }
    }
  }
}
