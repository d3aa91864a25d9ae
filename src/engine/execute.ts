import { isTimeZone } from '../dates/time-zone.js';
import { DefinitionError } from '../errors/definition-error.js';
import { RequestError } from '../errors/request-error.js';
import type { ValidationError } from '../errors/validation-error.js';
import { checkTimeZone } from '../model/check-options.js';
import { DEFAULT_LIMITS } from '../model/options.js';
import { membersOf } from '../rule-set/rule-set.js';
import { andThen, type Eventual } from '../values/eventual.js';
import { ignoreRejection, isKeyed, isPlainObject, isThenable } from '../values/objects.js';
import { fault, Refusal } from '../wire/refusal.js';
import { AppCalls } from './app-calls.js';
import { build, view } from './build/build.js';
import { deepFreeze } from './build/freeze.js';
import { putRecordsIn } from './build/records.js';
import { prepareInput, runAfterHook } from './hooks.js';
import { runAsyncRules } from './judge/async-rules.js';
import { Context } from './judge/context.js';
import { judge, trial } from './judge/judge.js';
import { isStackOverflow, tooDeepForStack } from './limits.js';
import type { Plan } from './plan/plan.js';
import { chooseMember } from './read/choose-member.js';
import { nestText } from './read/dotted-keys.js';
import { read } from './read/read.js';
import { errorOf } from './report/report.js';
import { Entry, type Environment, Run, type Stages } from './run.js';

export type Result<T> =
  | { readonly success: true; readonly data: T; readonly error?: undefined }
  | { readonly success: false; readonly data?: undefined; readonly error: ValidationError };

export const STAGES: Stages = {
  chooseMember,
  trial,
  build,
  view,
  contextOf: (entry, site) => new Context(entry, site),
};

const notAnObject = fault('input');
const notAList = new Refusal('input.list', undefined, 'list');

/** A request's own zone may come from the client, so one that does not exist is the client's fault. */
function timeZoneOf({ options: { timeZone }, req }: Environment): string | undefined {
  if (typeof timeZone !== 'function') {
    checkTimeZone(timeZone);
    return timeZone;
  }
  const name = (req && timeZone(req)) || undefined;
  if (name === undefined || isTimeZone(name)) return name;
  throw new RequestError(400, 'The time zone of the request is not known. Use an IANA name, such as Europe/Oslo.');
}

function conclude(plan: Plan, run: Run, data: unknown): Result<unknown> {
  const error = run.failures.length > 0 ? errorOf(run, plan.limits.maxErrors, plan.hasTexts) : undefined;
  return error ? { success: false, error } : { success: true, data };
}

/** Inner instances come first, so that a hook can rely on those of the classes inside it. */
function finish(plan: Plan, root: Entry, from = 0): Eventual<Result<unknown>> {
  const { run } = root;
  if (from === 0 && run.failures.length > 0) return conclude(plan, run, undefined);
  const data = build(root);
  putRecordsIn(run);
  const { hooked = [] } = run;
  for (let index = from; index < hooked.length && !run.isFull; index++) {
    const entry = hooked[index] as Entry;
    const waiting = runAfterHook(entry.step, build(entry), run, () => entry);
    if (isThenable(waiting)) return Promise.resolve(waiting).then(() => finish(plan, root, index + 1));
  }
  if (run.immutable) {
    const classes = plan.ruleSet.shapes.map(({ target }) => target);
    for (const instance of run.immutable) deepFreeze(instance, classes);
  }
  return conclude(plan, run, data);
}

/** The input as a whole has no name, so it has messages of its own. */
function outerFault({ sent, value, refusal, step }: Entry): Refusal | undefined {
  const { node } = step;
  if (node.owner === undefined)
    return isKeyed(sent) && (refusal === undefined || refusal.rule) ? undefined : notAnObject;
  if (value === undefined ? node.optional : value === null && step.isNullable) return undefined;
  if (refusal?.rule) return undefined;
  if (membersOf(node).every(({ shape }) => shape)) return isKeyed(value) && !refusal ? undefined : notAnObject;
  return step.contents.is === 'list' && (value === undefined || refusal) ? notAList : undefined;
}

/** The stack has room for the default depth, so an overflow within that is a fault of the app's own functions. */
function refuseOverflow(plan: Plan, root: Entry, error: unknown): Result<unknown> {
  const { run } = root;
  if (run.depth <= DEFAULT_LIMITS.maxDepth || !isStackOverflow(error)) throw error;
  run.failures = [];
  run.fail(plan.root.typeSite, root, tooDeepForStack);
  return conclude(plan, run, undefined);
}

const runOf = ({ mode, limits }: Plan, input: unknown, environment: Environment, timeZone: string | undefined): Run =>
  new Run(input, environment, timeZone, STAGES, mode.rules ? 'all' : 'types', limits.maxErrors);

/** For what generated code has built. It takes no run, unless the hook finds a fault. */
function finishWithHook(
  plan: Plan,
  input: unknown,
  environment: Environment,
  data: unknown,
): Eventual<Result<unknown>> {
  let root: Entry | undefined;
  const rootOf = (): Entry => {
    root ??= new Entry(runOf(plan, input, environment, undefined), plan.root, undefined, undefined, input);
    return root;
  };
  return andThen(runAfterHook(plan.root, data, { input, environment }, rootOf), () =>
    root ? conclude(plan, root.run, data) : { success: true, data },
  );
}

function interpret(
  plan: Plan,
  input: unknown,
  environment: Environment,
  timeZone: string | undefined,
  calls: AppCalls | undefined,
): Eventual<Result<unknown>> {
  const run = runOf(plan, input, environment, timeZone);
  run.calls = calls;
  if (plan.accept && plan.root.shape) run.declined = input;
  const root = read(run, plan.root, undefined, undefined, input);
  try {
    const refusal = outerFault(root);
    if (refusal) run.fail(plan.root.typeSite, root, refusal);
    else judge(root);
    if (run.waiting === undefined) return finish(plan, root);
  } catch (error) {
    return refuseOverflow(plan, root, error);
  }
  return runAsyncRules(run.waiting, run, plan.limits.maxErrors)
    .then(() => finish(plan, root))
    .catch((error) => refuseOverflow(plan, root, error));
}

function check(plan: Plan, input: unknown, environment: Environment): Eventual<Result<unknown>> {
  const timeZone = plan.readsTime && environment.options.timeZone !== undefined ? timeZoneOf(environment) : undefined;
  if (plan.accept === null) plan.accept = plan.root.steps.compile(plan.root, true);
  const { accept } = plan;
  const calls = accept?.needsApp ? new AppCalls(environment) : undefined;
  const data = accept?.(input, 1, timeZone, calls);
  if (data === undefined) return interpret(plan, input, environment, timeZone, calls);
  if (!plan.hasAfterHook || data === null) return { success: true, data };
  return finishWithHook(plan, input, environment, data);
}

/** A promise only where something async had to run. */
export function execute(plan: Plan, sent: unknown, environment: Environment): Eventual<Result<unknown>> {
  const input = plan.mode.form === 'text' && isPlainObject(sent) ? nestText(sent, plan.ruleSet.root) : sent;
  if (plan.preparer === undefined) return check(plan, input, environment);
  return andThen(prepareInput(plan.preparer, input, environment.req), (prepared) => check(plan, prepared, environment));
}

function refuseAsync(part: string): never {
  throw new DefinitionError(`${part} is async. Use safeParse() in place of safeParseSync().`);
}

export function executeSync(plan: Plan, input: unknown, environment: Environment): Result<unknown> {
  if (plan.asyncPart !== undefined) refuseAsync(plan.asyncPart);
  const result = execute(plan, input, environment);
  if (!(result instanceof Promise)) return result;
  ignoreRejection(result);
  const { owner, shape } = plan.ruleSet.root;
  return refuseAsync(`${owner?.label ?? shape?.target.name}: A rule or a hook`);
}
