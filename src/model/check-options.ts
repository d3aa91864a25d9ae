import { isTimeZone } from '../dates/time-zone.js';
import { DefinitionError } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { getOwn, isKeyed } from '../values/objects.js';
import { suggest } from './naming.js';
import type { OptionType } from './option-types.js';
import { ANY, BOOLEAN, either, FUNCTION, listOfEach, OBJECT, STRING } from './option-types.js';
import { DEFAULT_LIMITS, type Options, SHAPES_RULE_SET } from './options.js';

const TEXTS = listOfEach(STRING, 'a list of strings');

/** The options that take neither a choice nor a limit. */
const TYPES = {
  exact: BOOLEAN,
  coerce: BOOLEAN,
  immutable: BOOLEAN,
  strictGroups: BOOLEAN,
  always: BOOLEAN,
  whitelist: BOOLEAN,
  skipMissingProperties: BOOLEAN,
  skipUndefinedProperties: BOOLEAN,
  stopAtFirstError: BOOLEAN,
  excludeExtraneousValues: BOOLEAN,
  precognition: BOOLEAN,
  trim: either(BOOLEAN, ['{ except: [names] }', (value) => TEXTS[1](getOwn(value, 'except'))]),
  inferrers: listOfEach(FUNCTION, 'a list of functions'),
  groups: [TEXTS[0], (value) => TEXTS[1](value) || typeof value === 'function'],
  methods: TEXTS,
  messages: OBJECT,
  labels: OBJECT,
  given: OBJECT,
  locales: ['catalogues by language tag', (value) => isKeyed(value) && Object.values(value).every(isKeyed)],
  locale: either(STRING, FUNCTION),
  lookup: FUNCTION,
  currentPassword: FUNCTION,
  can: FUNCTION,
  resolveHost: FUNCTION,
} satisfies { [Key in keyof Options]?: OptionType };

/** With one of these wrong, checking would end in a TypeError. */
const VITAL = ['trim', 'inferrers', 'methods'];

const CHOICES: { readonly [Key in keyof Options]?: readonly string[] } = {
  unknownKeys: ['strip', 'reject', 'keep'],
  absent: ['fill', 'refuse'],
  blanks: ['absent', 'keep'],
  naming: ['snake_case', 'kebab-case', 'PascalCase', 'preserve'],
  enums: ['name', 'value'],
  from: ['body', 'form', 'query', 'params', 'headers'],
  errorFormat: ['laravel', 'problem'],
  onError: ['respond', 'next'],
  warnings: ['warn', 'throw'],
};

const isTypedFormat = (value: unknown): boolean =>
  isKeyed(value) && value.type !== undefined && typeof value.write === 'function';

/** What an option with choices takes beside them. */
const OTHER_FORMS: { readonly [Key in keyof Options]?: OptionType } = {
  naming: FUNCTION,
  onError: FUNCTION,
  errorFormat: either(FUNCTION, ['{ type, write }', isTypedFormat]),
};

/** Whether the option exists, and has its type. */
export function checkOption(options: Options, key: string, place = 'typed-requests'): void {
  const value = options[key as keyof Options];
  const [described, fits] = Object.hasOwn(TYPES, key) ? TYPES[key as keyof typeof TYPES] : ANY;
  if (!SHAPES_RULE_SET.has(key)) {
    const fix = suggest(key, SHAPES_RULE_SET.keys()) ?? 'Check its spelling, or remove it.';
    report('unknown-option', `${place}: There is no option "${key}", so it has no effect. ${fix}`, options);
  } else if (value && !fits(value)) {
    const problem = `The option ${key} must be ${described}.`;
    if (VITAL.includes(key)) throw new DefinitionError(problem);
    report('option-type', `${place}: ${problem}`, options);
  }
}

export function checkTimeZone(name: unknown): void {
  if (name === undefined || isTimeZone(name)) return;
  throw new DefinitionError(
    'The option timeZone must be an IANA name such as Europe/Oslo, or a function that gives one.',
  );
}

/** A misspelt name or value would otherwise switch a check off without a word. */
export function checkOptions(options: Options, place?: string): void {
  if (!isKeyed(options as unknown)) throw new DefinitionError('The options must be an object, such as { trim: true }.');
  const keys = Object.keys(options);
  if (keys.length === 0) return;
  for (const key of keys) checkOption(options, key, place);
  if (typeof options.timeZone !== 'function') checkTimeZone(options.timeZone);
  for (const [key, choices] of Object.entries(CHOICES)) {
    const value = options[key as keyof Options];
    const [other, fits] = OTHER_FORMS[key as keyof Options] ?? [];
    if (value === undefined || choices.includes(value as string) || fits?.(value)) continue;
    throw new DefinitionError(
      `The option ${key} must be one of ${choices.join(', ')}.${other ? ` It can also be ${other}.` : ''}`,
    );
  }
  for (const key of Object.keys(DEFAULT_LIMITS) as (keyof typeof DEFAULT_LIMITS)[]) {
    const limit = options[key];
    if (limit !== undefined && !(typeof limit === 'number' && limit >= 1)) {
      throw new DefinitionError(`The option ${key} must be a number, 1 or more.`);
    }
  }
}

/** Whether `from` names a text source. */
export function isText({ from = 'body' }: Options): boolean {
  if (!CHOICES.from?.includes(from)) checkOptions({ from });
  return from !== 'body';
}
