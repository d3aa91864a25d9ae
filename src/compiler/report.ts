import { en } from '../errors/locales/en.js';
import { fillTemplate, type Locale } from '../errors/template.js';
import { type Issue, ValidationError } from '../errors/validation-error.js';
import { getOwn } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { Context } from './context.js';
import { customLabel, customMessage, scopesOf } from './custom-texts.js';
import { type Environment, type Failure, pathOf, type Run } from './run.js';

const ENGLISH: ReadonlyMap<string, string> = new Map(Object.entries(en));

/** `de-AT` falls back on `de`. */
function localeOf(environment: Environment): Locale | undefined {
  const { locales, locale } = environment.options;
  const tag = locales && (environment.language?.() ?? (typeof locale === 'string' ? locale : undefined));
  return tag
    ? ((getOwn(locales, tag) ?? getOwn(locales, tag.toLowerCase().split(/[-_]/)[0] as string)) as Locale | undefined)
    : undefined;
}

function issueOf(failure: Failure, run: Run, locale: Locale | undefined, hasCustomTexts: boolean): Issue {
  const { site, outcome, up, key } = failure;
  const { name: rule, options, definition } = site.rule;
  const path = pathOf(up, key);
  const refusal = outcome instanceof Refusal ? outcome : undefined;
  const variant = refusal?.key ?? rule;
  const params = refusal?.params ? { ...site.params, ...refusal.params } : site.params;

  let label = path;
  let shown = params;
  let written = options.message;
  if (hasCustomTexts) {
    written ??= customMessage(scopesOf('messages', up, key, run), rule, variant);
    label = customLabel(scopesOf('labels', up, key, run)) ?? path;
    const other = typeof params.other === 'string' && customLabel(scopesOf('labels', up, params.other, run));
    if (other) shown = { ...params, other };
  }
  written ??= typeof outcome === 'string' && outcome !== '' ? outcome : undefined;

  let message =
    written === undefined
      ? definition.foreign?.message(failure.value, new Context(run, failure))
      : fillTemplate(written, shown, label);
  if (message === undefined) {
    const known = definition.foreign
      ? undefined
      : ((locale && (getOwn(locale, variant) as string | undefined)) ?? definition.message ?? ENGLISH.get(variant));
    const template = known ?? locale?.invalid ?? en.invalid;
    message = shown === site.params ? site.fill(template, label) : fillTemplate(template, shown, label);
  }
  return { path, rule, message, params };
}

/** Undefined where the run's failures are all outside the paths that were asked about. */
export function errorOf(run: Run, maxErrors: number, classesHaveTexts: boolean): ValidationError | undefined {
  const { environment, failures = [] } = run;
  const { only, options } = environment;
  const truncated = failures.length > maxErrors;
  const asked = only ? failures.filter(({ up, key }) => key === undefined || only(pathOf(up, key))) : failures;
  // A walk that was cut short may not have reached the paths that were asked about.
  const reported = (asked.length === 0 && truncated ? failures : asked).slice(0, maxErrors);
  if (reported.length === 0) return undefined;

  const locale = localeOf(environment);
  const hasCustomTexts = classesHaveTexts || options.messages !== undefined || options.labels !== undefined;
  const issues = reported.map((failure) => issueOf(failure, run, locale, hasCustomTexts));
  return withoutTrace(issues, { truncated, locale });
}

const CAN_LIMIT_TRACES = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true;

/** A stack trace would cost more than the whole check, and says nothing about the input. */
function withoutTrace(...args: ConstructorParameters<typeof ValidationError>): ValidationError {
  if (!CAN_LIMIT_TRACES) return new ValidationError(...args);
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return new ValidationError(...args);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
