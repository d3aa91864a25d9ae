import type { Request } from 'express';
import { ValidationError } from '../errors/validation-error.js';
import type { Class } from '../model/field-type.js';
import { type AfterContext, hooksOf } from '../model/hooks.js';
import { unlessReply } from '../model/reply.js';
import { AppliedRule, UNNAMED_RULE } from '../model/rule.js';
import { isPlainObject, isThenable } from '../values/objects.js';
import { pathOf } from './paths.js';
import { Site } from './plan/site.js';
import type { Step } from './plan/step.js';
import { Entry, type Run } from './run.js';

/** The hook gets a copy of the top level, which it may change in place or replace. */
export function prepareInput(target: Class, input: unknown, req: Request | undefined): unknown {
  if (!isPlainObject(input)) return input;
  const copy = { ...input };
  const prepared = hooksOf(target).prepare?.(copy, req);
  return isThenable(prepared)
    ? prepared.then((settled) => unlessReply(settled) ?? copy)
    : (unlessReply(prepared) ?? copy);
}

const afterHook = new Site(new AppliedRule(UNNAMED_RULE, [], {}));

/** `entryOf` is asked only for a failure. */
export function runAfterHook(
  { node }: Step,
  value: unknown,
  { input, environment: { req, options } }: Pick<Run, 'input' | 'environment'>,
  entryOf: () => Entry,
): unknown {
  const fail: AfterContext['fail'] = (path, message) => {
    const entry = entryOf();
    const { run, step } = entry;
    const whole = [pathOf(entry), path].filter(Boolean).join('.');
    run.fail(afterHook, new Entry(run, step.steps.raw(step.mode), undefined, whole, undefined), message);
  };
  const report = (error: unknown): void => {
    if (!(error instanceof ValidationError)) throw error;
    for (const { path, message } of error.issues) fail(path, message);
  };
  try {
    const result = hooksOf(node.shape?.target as Class).after?.(value, {
      input,
      req,
      context: options.context,
      fail,
    });
    return isThenable(result) ? result.then(unlessReply, report) : void unlessReply(result);
  } catch (error) {
    return report(error);
  }
}
