import { planFor } from '../compiler/plan-cache.js';
import { executeSync, type Result } from '../engine/execute.js';
import type { Mode } from '../engine/mode.js';
import { en } from '../errors/locales/en.js';
import { ValidationError } from '../errors/validation-error.js';
import type { Class } from '../model/field-type.js';
import { mergeOptions, NO_OPTIONS, type Options } from '../model/options.js';
import type { StoredReading } from '../model/origin.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';

/** Limits are for what clients send. What the app holds or has stored must come back whole. */
const UNLIMITED: Options = { maxDepth: 1000, maxItems: Infinity };

/** Checks types and casts, and runs no declared rule. */
export function hydrate<T extends object>(
  target: Class<T>,
  input: unknown,
  form: Mode['form'],
  route: Options = NO_OPTIONS,
  reading?: StoredReading,
): Result<T> {
  const layers = { app: NO_OPTIONS, route: form === 'held' ? { ...UNLIMITED, ...route } : route };
  const ruleSet = ruleSetOf(target, layers.route, NO_OPTIONS, reading);
  const plan = planFor(ruleSet, { form, rules: false, trusted: true });
  return executeSync(plan, input, { options: mergeOptions(ruleSet.classOptions, layers), layers }) as Result<T>;
}

export function unwrap<T>(result: Result<T>): T {
  if (result.success) return result.data;
  // Errors are made without a trace, but one that is thrown needs it.
  Error.captureStackTrace(result.error, unwrap);
  throw result.error;
}

/** Input may be JSON text. The parser's own message would quote it. */
export function readJson(input: unknown): Result<unknown> {
  try {
    return { success: true, data: typeof input === 'string' ? JSON.parse(input.replace(/^\uFEFF/, '')) : input };
  } catch {
    return {
      success: false,
      error: new ValidationError([{ path: '', rule: 'input', message: en['input.json'], params: {} }]),
    };
  }
}
