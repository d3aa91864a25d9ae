import { en } from '../../errors/locales/en.js';
import { choosePlurals } from '../../errors/plurals.js';
import { fillTemplate, type Params, splitTemplate } from '../../errors/template.js';
import { exactKeys, type Issue, isIndex, ValidationError } from '../../errors/validation-error.js';
import { isList } from '../../model/field-type.js';
import { getOwn } from '../../values/objects.js';
import { Refusal } from '../../wire/refusal.js';
import { Context } from '../judge/context.js';
import { keysOf, pathOf } from '../paths.js';
import type { Site } from '../plan/site.js';
import type { Entry, Failure, Run } from '../run.js';
import { customLabel, customMessage, scopesOf } from './custom-texts.js';
import { type Catalogue, catalogueIn } from './language.js';
import { copyParam, renameFields, type Wording, wordingOf } from './params.js';

const ENGLISH: ReadonlyMap<string, string> = new Map(Object.entries(en));
const NO_WORDING: Wording = { params: {}, others: [] };

// In characters. A message can quote what was sent, as class-validator's `$value` does.
const MAX_MESSAGE = 4096;
const MAX_ANSWER = 65_536;

/** The place of the nearest list item around a value. */
function placeOf(entry: Entry): Params {
  for (let at = entry; at.up !== undefined; at = at.up)
    if (typeof at.key === 'number' && isList(at.up.step.kind)) return { index: at.key, position: at.key + 1 };
  return {};
}

/** How a site's failures read where nothing has a say but the English catalogue. */
interface Sentence {
  readonly outcome: unknown;
  readonly rule: string;
  readonly params: Params;
  /** What stands around the field's name. */
  readonly parts: readonly string[];
}

function issueAt(entry: Entry, path: string, rule: string, message: string, params: Params): Issue {
  const most = MAX_MESSAGE + path.length;
  const issue = {
    path,
    rule,
    message: message.length > most ? `${message.slice(0, most)}…` : message,
    params: copyParam(params) as Params,
  };
  if (!isReadable(entry)) exactKeys.set(issue, keysOf(entry));
  return issue;
}

/** The last one of each site. A client that errs often does so in the same way. */
const sentences = new WeakMap<Site, Sentence>();

function issueFrom({ rule, params, parts }: Sentence, entry: Entry): Issue {
  const path = pathOf(entry);
  const label = path || 'input';
  return issueAt(entry, path, rule, parts.length === 2 ? parts[0] + label + parts[1] : parts.join(label), params);
}

function issueOf(
  { site, entry, outcome, value }: Failure,
  { locale, language }: Catalogue,
  hasCustomTexts: boolean,
): Issue {
  const isUsual = !hasCustomTexts && !locale;
  const known = isUsual ? sentences.get(site) : undefined;
  if (known && known.outcome === outcome) return issueFrom(known, entry);

  const path = pathOf(entry);
  const refusal = outcome instanceof Refusal ? outcome : undefined;
  // A fault with a name of its own owes nothing to the rule at hand.
  const applied = refusal?.rule === undefined ? site.rule : undefined;
  const rule = refusal?.rule ?? site.rule.name;
  const variant = refusal?.key ?? rule;
  const wording = applied ? wordingOf(site, entry) : NO_WORDING;
  const params = refusal?.params ? { ...wording.params, ...refusal.params } : wording.params;

  let label = path || 'input';
  let shown = params;
  let written = applied?.options.message;
  let writtenIn = language;
  if (hasCustomTexts) {
    const { up, key, run } = entry;
    const found = written === undefined ? customMessage(scopesOf('messages', up, key, run), rule, variant) : undefined;
    written ??= found?.text;
    writtenIn = found?.language ?? language;
    const custom = customLabel(scopesOf('labels', up, key, run));
    label = custom === undefined ? label : fillTemplate(custom, placeOf(entry), ':attribute');
    const labels = wording.others.map(
      ([name, start]) => [name, customLabel(scopesOf('labels', start, name, run)) ?? name] as const,
    );
    if (labels.length > 0) shown = renameFields(params, new Map(labels));
  }
  written ??= typeof outcome === 'string' && outcome !== '' ? outcome : undefined;

  const own = applied?.definition.message;
  let message = written === undefined && typeof own === 'function' ? own(value, new Context(entry, site)) : undefined;
  if (message === undefined) {
    const translated =
      typeof own === 'function' ? undefined : locale && (getOwn(locale, variant) as string | undefined);
    const english = typeof own === 'function' ? undefined : (own ?? ENGLISH.get(variant));
    const template = written ?? translated ?? english ?? locale?.invalid ?? en.invalid;
    if (isUsual && written === undefined && !own && params === wording.params && wording.others.length === 0) {
      const sentence = { outcome, rule, params, parts: splitTemplate(choosePlurals(template, params), params) };
      sentences.set(site, sentence);
      return issueFrom(sentence, entry);
    }
    const all = { ...placeOf(entry), ...shown };
    message = fillTemplate(choosePlurals(template, all, template === english ? 'en' : writtenIn), all, label);
  }
  return issueAt(entry, path, rule, message, params);
}

/** Whether splitting the path at its dots gives its keys back. A hook's error is only a path. */
function isReadable({ up, key }: Entry): boolean {
  if (up === undefined) return true;
  return (
    (typeof key !== 'string' || (key !== '' && !key.includes('.') && !(key.charCodeAt(0) < 58 && isIndex(key)))) &&
    isReadable(up)
  );
}

/** Undefined where the run's failures are all outside the paths that were asked about. */
export function errorOf(run: Run, maxErrors: number, classesHaveTexts: boolean): ValidationError | undefined {
  const { environment, failures } = run;
  const { only, options } = environment;
  let truncated = failures.length > maxErrors;
  const asked = only ? failures.filter(({ entry }) => entry.key === undefined || only(pathOf(entry))) : failures;
  // A run that was cut short may not have reached the paths that were asked about.
  const reported = asked.length === 0 && truncated ? failures : asked;
  if (reported.length === 0) return undefined;

  const catalogue = catalogueIn(environment);
  const hasCustomTexts = classesHaveTexts || options.messages !== undefined || options.labels !== undefined;
  const issues: Issue[] = [];
  // An app that allows more errors has room for them.
  let room = Math.max(MAX_ANSWER, 512 * maxErrors);
  for (const failure of reported) {
    truncated ||= room < 0;
    if (room < 0 || issues.length >= maxErrors) break;
    const issue = issueOf(failure, catalogue, hasCustomTexts);
    room -= issue.path.length + issue.message.length;
    issues.push(issue);
  }
  return withoutTrace(issues, { truncated, locale: catalogue.locale, language: catalogue.language });
}

const CAN_LIMIT_TRACES = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true;

/** A stack trace would cost more than the whole check, and says nothing about the input. */
function withoutTrace(...args: ConstructorParameters<typeof ValidationError>): ValidationError {
  if (!CAN_LIMIT_TRACES) return new ValidationError(...args);
  const { stackTraceLimit } = Error;
  // Even a limit of zero has V8 look at the stack.
  (Error as { stackTraceLimit?: number }).stackTraceLimit = undefined;
  try {
    const error = new ValidationError(...args);
    error.stack = `${error.name}: ${error.message}`;
    return error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
