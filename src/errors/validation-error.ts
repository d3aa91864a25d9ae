import { isFromAnyCopy } from './from-any-copy.js';
import { en } from './locales/en.js';
import { choosePlurals } from './plurals.js';
import type { Locale, Params } from './template.js';

export interface Issue {
  /** Dotted, with indexes, in the names that the client sent. Empty for the input as a whole. */
  readonly path: string;
  readonly rule: string;
  readonly message: string;
  /** The rule's arguments. Never a submitted value. */
  readonly params: Params;
}

type Key = string | number;

/** Only for the paths that cannot be read back: those with a dot in a key, or with digits that are no index. */
export const exactKeys: WeakMap<Issue, readonly Key[]> = new WeakMap();

export const isIndex = (key: string): boolean => /^(?:0|[1-9]\d{0,8})$/.test(key);

/** An issue's path, key by key. */
export function keysOfIssue(issue: Issue): readonly Key[] {
  const { path } = issue;
  return exactKeys.get(issue) ?? (path === '' ? [] : path.split('.').map((key) => (isIndex(key) ? Number(key) : key)));
}

interface Summary {
  truncated?: boolean;
  locale?: Locale;
  language?: string;
}

function summarise(issues: readonly Issue[], { truncated, locale, language }: Summary): string {
  const first = issues[0]?.message ?? '';
  if (issues.length < 2 && !truncated) return first;
  if (issues.length === 2 && !truncated) return `${first} ${locale?.['summary.one'] ?? en['summary.one']}`;
  const key = truncated ? 'summary.cut' : 'summary.many';
  const count = truncated ? issues.length : issues.length - 1;
  return `${first} ${choosePlurals(locale?.[key] ?? en[key], { count }, language).replace(':count', String(count))}`;
}

/**
 * Input that broke the rules. Throw one from a handler or a hook, and `errorHandler()` answers with 422.
 *
 * @example
 * throw ValidationError.withMessages({ title: 'That title was just taken.' });
 */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';
  readonly status = 422;
  readonly issues: readonly Issue[];
  /** The messages by path. */
  readonly errors: Record<string, string[]> = {};
  /** Whether there were more than `maxErrors` issues. */
  readonly truncated: boolean;

  constructor(issues: readonly Issue[], summary: Summary = {}) {
    super(summarise(issues, summary));
    this.issues = issues;
    this.truncated = summary.truncated ?? false;
    for (const { path, message } of issues) {
      if (Object.hasOwn(this.errors, path)) this.errors[path]?.push(message);
      else if (path !== '__proto__') this.errors[path] = [message];
      else Object.defineProperty(this.errors, path, { value: [message], enumerable: true });
    }
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return isFromAnyCopy(
      this,
      ValidationError,
      value,
      ({ name, status, issues, truncated }) =>
        name === 'ValidationError' && status === 422 && Array.isArray(issues) && typeof truncated === 'boolean',
    );
  }

  static withMessages(messages: Readonly<Record<string, string | readonly string[]>>): ValidationError {
    const issues = Object.entries(messages).flatMap(([path, texts]) =>
      [texts].flat().map((message) => ({ path, rule: 'custom', message, params: {} })),
    );
    return new ValidationError(issues);
  }

  /** The body of the 422 answer. */
  toJSON(): { message: string; errors: Record<string, string[]>; truncated?: true } {
    const { message, errors } = this;
    return this.truncated ? { message, errors, truncated: true } : { message, errors };
  }
}
