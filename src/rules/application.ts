import type { Request } from 'express';
import { DefinitionError } from '../errors/definition-error.js';
import type { RuleOptions, WalkContext } from '../model/rule.js';
import { t } from '../model/t.js';
import { unicodePattern } from '../values/patterns.js';
import { Refusal } from '../wire/refusal.js';
import { namedArguments, numberArgument, printNamed, textArgument } from './arguments.js';
import { defineRule } from './define-rule.js';
import { codePoints } from './values.js';

function requestOf({ req, path }: WalkContext, rule: string): Request {
  if (req === undefined)
    throw new DefinitionError(`${path}: The rule ${rule} needs a request, but the class is checked outside Express.`);
  return req;
}

export const CurrentPassword = defineRule('current_password', {
  type: t.string,
  needs: 'currentPassword',
  check: (guard?: string) => async (value, context) =>
    (await context.options.currentPassword?.(value, requestOf(context, 'current_password'), guard)) === true,
});

export const Can = defineRule('can', {
  needs: 'can',
  check(ability: string, ...args: unknown[]) {
    textArgument(ability, 'the name of an ability');
    return async (value, context) =>
      (await context.options.can?.(ability, value, requestOf(context, 'can'), ...args)) === true;
  },
});

export interface PasswordOptions extends RuleOptions {
  /** Default: 8. */
  readonly min?: number;
  readonly max?: number;
  readonly letters?: boolean;
  readonly mixedCase?: boolean;
  readonly numbers?: boolean;
  readonly symbols?: boolean;
}

const PASSWORD_OPTIONS = ['min', 'max', 'letters', 'mixed_case', 'numbers', 'symbols'];

const CHARACTER_CLASSES = [
  ['letters', ['\\p{L}'], new Refusal('password.letters')],
  ['mixedCase', ['\\p{Ll}', '\\p{Lu}'], new Refusal('password.mixed')],
  ['numbers', ['\\p{N}'], new Refusal('password.numbers')],
  ['symbols', ['[\\p{Z}\\p{S}\\p{P}]'], new Refusal('password.symbols')],
] as const;

/** `password:min=12,mixed_case,numbers` */
export const Password = defineRule<[options?: PasswordOptions], string>('password', {
  type: t.string,
  parse(args): [PasswordOptions] {
    const { min, max, ...classes } = namedArguments(
      args.map((argument) => argument.replace(/^\d+$/, 'min=$&')),
      PASSWORD_OPTIONS,
    );
    return [{ ...(min && { min: numberArgument(min) }), ...(max && { max: numberArgument(max) }), ...classes }];
  },
  print: printNamed,
  schema(_target, options = {}) {
    const { min = 8, max } = options;
    const patterns = CHARACTER_CLASSES.flatMap(([name, classes]) => (options[name] ? [...classes] : []));
    const allOf = patterns.map((pattern) => ({ pattern }));
    return { minLength: min, ...(max !== undefined && { maxLength: max }), ...(allOf.length > 0 && { allOf }) };
  },
  check(options: PasswordOptions = {}) {
    namedArguments(printNamed(options), PASSWORD_OPTIONS);
    const { min = 8, max = Infinity } = options;
    const wanted = CHARACTER_CLASSES.filter(([name]) => options[name]).map(([, classes, refusal]) => ({
      patterns: classes.map((each) => unicodePattern(each)),
      refusal,
    }));
    const tooShort = new Refusal('min.string', { min });
    const tooLong = new Refusal('max.string', { max });
    return (value) => {
      const length = codePoints(value);
      const lacking = wanted
        .filter(({ patterns }) => !patterns.every((pattern) => pattern.test(value)))
        .map(({ refusal }) => refusal);
      const refusals = [...(length < min ? [tooShort] : length > max ? [tooLong] : []), ...lacking];
      return refusals.length === 0 || refusals;
    };
  },
});
