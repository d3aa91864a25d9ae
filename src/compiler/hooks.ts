import type { Request } from 'express';
import { ValidationError } from '../errors/validation-error.js';
import type { Class } from '../model/field-type.js';
import { type AfterContext, hooksOf } from '../model/hooks.js';
import { isPlainObject, isThenable } from '../wire/objects.js';
import { type DeferredInstance, pathOf, type Run } from './run.js';
import { Site, walkRule } from './site.js';

/** The hook gets a copy of the top level, which it may change in place or replace. */
export function prepareInput(target: Class, input: unknown, req: Request | undefined): unknown {
  if (!isPlainObject(input)) return input;
  const copy = { ...input };
  const prepared = hooksOf(target).prepare?.(copy, req);
  return isThenable(prepared) ? prepared.then((settled) => settled ?? copy) : (prepared ?? copy);
}

const afterHook = new Site(walkRule('custom'));

export function runAfterHook({ shape, value, up, key }: DeferredInstance, run: Run): unknown {
  const { req, options } = run.environment;
  const fail: AfterContext['fail'] = (path, message) => {
    run.fail(afterHook, message, undefined, [pathOf(up, key), path].filter(Boolean).join('.'));
  };
  const report = (error: unknown): void => {
    if (!(error instanceof ValidationError)) throw error;
    for (const { path, message } of error.issues) fail(path, message);
  };
  try {
    const result = hooksOf(shape.target).after?.(value, { input: run.input, req, context: options.context, fail });
    return isThenable(result) ? result.then(undefined, report) : undefined;
  } catch (error) {
    return report(error);
  }
}
