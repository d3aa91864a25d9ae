import { isText } from '../model/check-options.js';
import type { Class } from '../model/field-type.js';
import { mergeOptions, NO_OPTIONS, type Options } from '../model/options.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { type Eventual, execute, executeSync, type Result } from './execute.js';
import { FROM_JSON, FROM_TEXT } from './mode.js';
import { checkNeeds, type Plan, planFor } from './plan.js';
import type { Environment } from './run.js';

interface Setup {
  readonly plan: Plan;
  readonly environment: Environment;
}

function setUp(target: Class, route: Options): Setup {
  const layers = { app: NO_OPTIONS, route };
  const ruleSet = ruleSetOf(target, route);
  const options = mergeOptions(ruleSet.classOptions, layers);
  return { plan: planFor(ruleSet, isText(options) ? FROM_TEXT : FROM_JSON), environment: { options, layers } };
}

const withoutOptions = new WeakMap<Class, Setup>();

function setupFor(target: Class, options: Options | undefined): Setup {
  if (options !== undefined) return setUp(target, options);
  return withoutOptions.get(target) ?? remember(target);
}

function remember(target: Class): Setup {
  const setup = setUp(target, NO_OPTIONS);
  withoutOptions.set(target, setup);
  return setup;
}

/** A promise only where something async had to run. */
export function parse<T extends object>(target: Class<T>, input: unknown, options?: Options): Eventual<Result<T>> {
  const { plan, environment } = setupFor(target, options);
  checkNeeds(plan, environment.options);
  return execute(plan, input, environment) as Eventual<Result<T>>;
}

/**
 * Checks input outside Express, and gives an instance or an error.
 *
 * @example
 * const result = await safeParse(CreatePost, message.payload, { lookup });
 * if (!result.success) console.log(result.error.errors);
 */
export async function safeParse<T extends object>(
  target: Class<T>,
  input: unknown,
  options?: Options,
): Promise<Result<T>> {
  return parse(target, input, options);
}

/** `safeParse` for a class with no async rule or hook. It throws a `DefinitionError` on any other. */
export function safeParseSync<T extends object>(target: Class<T>, input: unknown, options?: Options): Result<T> {
  const { plan, environment } = setupFor(target, options);
  return executeSync(plan, input, environment) as Result<T>;
}
