import { DefinitionError } from '../errors/definition-error.js';
import type { ValidationError } from '../errors/validation-error.js';
import { expandBrackets } from '../wire/brackets.js';
import { ignoreRejection, isKeyed, isPlainObject, isThenable } from '../wire/objects.js';
import { runAsyncRules } from './async-rules.js';
import { deepFreeze } from './freeze.js';
import { prepareInput, runAfterHook } from './hooks.js';
import type { Plan } from './plan.js';
import { errorOf } from './report.js';
import { type DeferredInstance, type DeferredRule, type Environment, Run } from './run.js';
import { Site, walkRule } from './site.js';

export type Result<T> =
  | { readonly success: true; readonly data: T; readonly error?: undefined }
  | { readonly success: false; readonly data?: undefined; readonly error: ValidationError };

export type Eventual<T> = T | Promise<T>;

const notAnObject = new Site(walkRule('input'));

function conclude(plan: Plan, run: Run, data: unknown): Result<unknown> {
  const error = errorOf(run, plan.limits.maxErrors, plan.hasTexts);
  return error ? { success: false, error } : { success: true, data };
}

/** Inner instances come first, so that a hook can rely on those of the classes inside it. */
function finishInstances(
  plan: Plan,
  run: Run,
  data: unknown,
  instances: readonly DeferredInstance[],
  from = 0,
): Eventual<Result<unknown>> {
  if (from === 0 && run.count > 0) return conclude(plan, run, data);
  for (let index = from; index < instances.length && run.count <= plan.limits.maxErrors; index++) {
    const instance = instances[index] as DeferredInstance;
    const waiting = instance.runsHook ? runAfterHook(instance, run) : undefined;
    if (isThenable(waiting))
      return Promise.resolve(waiting).then(() => finishInstances(plan, run, data, instances, index + 1));
  }
  const classes = plan.ruleSet.shapes.map(({ target }) => target);
  for (const { shape, value } of instances) if (shape.options.immutable) deepFreeze(value, classes);
  return conclude(plan, run, data);
}

function finish(plan: Plan, run: Run, data: unknown): Eventual<Result<unknown>> {
  if (run.deferred === undefined) return conclude(plan, run, data);
  const rules = run.deferred.filter((work): work is DeferredRule => work.site !== undefined);
  const instances = run.deferred.filter((work): work is DeferredInstance => work.site === undefined);
  if (rules.length === 0) return finishInstances(plan, run, data, instances);
  return runAsyncRules(rules, run, plan.limits.maxErrors).then(() => finishInstances(plan, run, data, instances));
}

function walk(plan: Plan, input: unknown, environment: Environment): Eventual<Result<unknown>> {
  const run = new Run(input, environment);
  const data = isKeyed(input)
    ? plan.walk(input, run, undefined, undefined, 1)
    : run.fail(notAnObject, false, undefined, undefined);
  return run.count === 0 && run.deferred === undefined ? { success: true, data } : finish(plan, run, data);
}

function prepareAndWalk(plan: Plan, sent: unknown, environment: Environment): Eventual<Result<unknown>> {
  const input = plan.mode.form === 'text' && isPlainObject(sent) ? expandBrackets(sent) : sent;
  const prepared = plan.prepares ? prepareInput(plan.target, input, environment.req) : input;
  if (!plan.prepares || !isThenable(prepared)) return walk(plan, prepared, environment);
  return Promise.resolve(prepared).then((settled) => walk(plan, settled, environment));
}

/** A promise only where something async had to run. */
export function execute(plan: Plan, input: unknown, environment: Environment): Eventual<Result<unknown>> {
  return plan.prepares || plan.mode.form === 'text'
    ? prepareAndWalk(plan, input, environment)
    : walk(plan, input, environment);
}

function refuseAsync(part: string): never {
  throw new DefinitionError(`${part} is async. Use safeParse() in place of safeParseSync().`);
}

export function executeSync(plan: Plan, input: unknown, environment: Environment): Result<unknown> {
  if (plan.asyncPart !== undefined) refuseAsync(plan.asyncPart);
  const result = execute(plan, input, environment);
  if (!(result instanceof Promise)) return result;
  ignoreRejection(result);
  return refuseAsync(`${plan.target.name}: A rule or a hook`);
}
