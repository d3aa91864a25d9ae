import { doubtError } from './definition-error.js';

/** Users filter by these, so one that is released keeps its meaning. docs/warnings.md lists them. */
export type WarningCode =
  | 'cast-size'
  | 'enum-spelling'
  | 'hidden-route'
  | 'hook-not-run'
  | 'impossible-rules'
  | 'invalid-document'
  | 'missing-param'
  | 'needs-request'
  | 'no-answer'
  | 'not-called'
  | 'option-not-used'
  | 'option-type'
  | 'optional-type'
  | 'options-from-other-router'
  | 'overruled'
  | 'params-reset'
  | 'rules-left-behind'
  | 'second-answer'
  | 'unclaimed'
  | 'unknown-field'
  | 'unknown-option'
  | 'unknown-text-key'
  | 'unknown-value'
  | 'unread-property'
  | 'unreadable-upload'
  | 'unresolved-type';

/** A declaration that cannot act, or may not act as it was meant. The message names the place, and ends with the fix. */
export interface Doubt {
  readonly code: WarningCode;
  readonly message: string;
}

interface Strictness {
  readonly warnings?: 'warn' | 'throw';
}

let current: Strictness['warnings'];

/** Runs sync work whose reports follow these options. */
export function reportingAs<T>({ warnings }: Strictness, work: () => T): T {
  const outer = current;
  current = warnings ?? outer;
  try {
    return work();
  } finally {
    current = outer;
  }
}

let collected: Doubt[] | undefined;

/** Runs sync work whose warnings go into a list, and are not printed. */
export function collectingReports<T>(doubts: Doubt[], work: () => T): T {
  collected = doubts;
  try {
    return work();
  } finally {
    collected = undefined;
  }
}

// Names can come from options that are made anew for each call, and must not fill the heap.
const MAX_WARNINGS = 1000;

const given = new Set<string>();

/** For a likely mistake that a working program may contain. */
export function report(code: WarningCode, message: string, options?: Strictness): void {
  if ((options?.warnings ?? current) === 'throw') throw doubtError(code, message);
  if (collected?.push({ code, message }) || given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(message, 'TypedRequestsWarning', code);
  else console.warn(message);
}
