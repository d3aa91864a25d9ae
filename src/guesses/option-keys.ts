import { escapePattern } from '../values/patterns.js';

// Reason: the last argument of an app's rule may be `{ message }` for us or for the rule, and released rules do not say which.
// Safe side: an object that the check names these keys of stays its argument, so the check never loses one.

/** Whether a check reads `message` or `each` from its parameter at `index`, so that they are the rule's own settings. */
export function readsOptionKeys(check: unknown, index: number): boolean {
  const source = String(check);
  const [, list, only] = /^[^(=]*\(([^)]*)\)|^([\w$]+)/.exec(source) ?? [];
  const parameter = (list ?? only)?.match(/\s*\{[^}]*\}[^,]*|[^,]+/g)?.[index]?.trim() ?? '';
  if (/^\{.*\}$/s.test(parameter)) return /\b(?:message|each)\b/.test(parameter);
  const name = escapePattern(parameter);
  const reading = `(?<![\\w$.])${name}\\??\\.(?:message|each)\\b|\\b(?:message|each)\\b[^{}]*\\}\\s*=\\s*${name}(?![\\w$])`;
  return /^[\w$]+$/.test(parameter) && new RegExp(reading).test(source);
}
