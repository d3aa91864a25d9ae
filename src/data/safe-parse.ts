import { auditRoute } from '../audit/audit.js';
import { planFor } from '../compiler/plan-cache.js';
import { execute, executeSync, type Result } from '../engine/execute.js';
import { FROM_JSON, FROM_TEXT } from '../engine/mode.js';
import { checkNeeds, type Plan } from '../engine/plan/plan.js';
import type { Environment } from '../engine/run.js';
import { DefinitionError } from '../errors/definition-error.js';
import { isText } from '../model/check-options.js';
import type { Class } from '../model/field-type.js';
import { mergeOptions, NO_OPTIONS, type Options } from '../model/options.js';
import type { Infer, TypeInput } from '../model/t.js';
import { filledFields } from '../rule-set/loads.js';
import type { RuleSet } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import type { Eventual } from '../values/eventual.js';
import { asText, isEnvironment } from './environment.js';
import { givenIn } from './given.js';

interface Setup {
  readonly target: TypeInput;
  readonly plan: Plan;
  readonly environment: Environment;
}

/** Options are made anew for each call, and only those that name fields can bring a new mistake. */
const audited = new WeakSet<RuleSet>();

function setUp(target: TypeInput, route: Options): Setup {
  const layers = { app: NO_OPTIONS, route };
  const ruleSet = ruleSetOf(target, route);
  if (route.messages || route.labels || route.trim || !audited.has(ruleSet)) {
    auditRoute(ruleSet, route);
    audited.add(ruleSet);
  }
  const options = mergeOptions(ruleSet.classOptions, layers);
  if (typeof options.groups === 'function')
    throw new DefinitionError('There is no request here, so the option groups must be a list.');
  const isFilled = options.given !== undefined || filledFields(ruleSet).length > 0;
  const environment = isFilled ? { options, layers, ...givenIn(ruleSet, options) } : { options, layers };
  return { target, plan: planFor(ruleSet, isText(options) ? FROM_TEXT : FROM_JSON), environment };
}

const withoutOptions = new WeakMap<object, Setup>();

/** A loop over rows or messages asks for one type again and again. */
let last: Setup | undefined;

function setupFor(target: TypeInput, options: Options | undefined): Setup {
  if (options !== undefined) return setUp(target, options);
  if (last === undefined || last.target !== target) last = withoutOptions.get(target) ?? remember(target);
  return last;
}

function remember(target: TypeInput): Setup {
  const setup = setUp(target, NO_OPTIONS);
  withoutOptions.set(target, setup);
  return setup;
}

/** A promise only where something async had to run. */
export function parse<T = unknown>(
  target: Class<T> | TypeInput,
  input: unknown,
  options?: Options,
): Eventual<Result<T>> {
  if (isEnvironment(input)) return parse(target, { ...input }, asText(options));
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
export function safeParse<T extends object>(target: Class<T>, input: unknown, options?: Options): Promise<Result<T>>;
export function safeParse<const T extends TypeInput>(
  type: T,
  input: unknown,
  options?: Options,
): Promise<Result<Infer<T>>>;
export async function safeParse(target: TypeInput, input: unknown, options?: Options): Promise<Result<unknown>> {
  return parse(target, input, options);
}

/** `safeParse` for a class with no async rule or hook. It throws a `DefinitionError` on any other. */
export function safeParseSync<T extends object>(target: Class<T>, input: unknown, options?: Options): Result<T>;
export function safeParseSync<const T extends TypeInput>(type: T, input: unknown, options?: Options): Result<Infer<T>>;
export function safeParseSync(target: TypeInput, input: unknown, options?: Options): Result<unknown> {
  if (isEnvironment(input)) return safeParseSync(target, { ...input }, asText(options));
  const { plan, environment } = setupFor(target, options);
  return executeSync(plan, input, environment);
}
