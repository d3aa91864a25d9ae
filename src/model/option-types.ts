import type { Doubt } from '../errors/warning.js';
import { report } from '../errors/warning.js';
import { getOwn, isKeyed } from '../values/objects.js';
import { suggest } from './naming.js';

/** What an option takes, in words and as a test. */
export type OptionType = readonly [described: string, fits: (value: unknown) => boolean];
export type OptionTypes = Readonly<Record<string, OptionType>>;

const ofType = (name: string, described: string): OptionType => [described, (value) => typeof value === name];

export const ANY: OptionType = ['anything', () => true];
export const BOOLEAN = ofType('boolean', 'true or false');
export const STRING = ofType('string', 'a string');
export const FUNCTION = ofType('function', 'a function');
export const OBJECT: OptionType = ['an object', isKeyed];
export const oneOf = (...choices: string[]): OptionType => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value as string),
];
export const listOfEach = ([, fits]: OptionType, described: string): OptionType => [
  described,
  (value) => Array.isArray(value) && value.every(fits),
];
export const either = ([first, isFirst]: OptionType, [second, isSecond]: OptionType): OptionType => [
  `${first}, or ${second}`,
  (value) => isFirst(value) || isSecond(value),
];

/** The options that do not exist or have a wrong type. `subject` says whose they are. */
export function strayOptions(subject: string, given: unknown, types: OptionTypes): Doubt[] {
  if (given === undefined || given === null) return [];
  const names = Object.keys(types);
  if (!isKeyed(given))
    return [{ code: 'option-type', message: `${subject} takes its options as an object, with ${names.join(', ')}.` }];
  return Object.entries(given).flatMap(([key, value]): Doubt[] => {
    const [described, fits] = (getOwn(types, key) as OptionType | undefined) ?? [];
    if (fits === undefined)
      return [
        {
          code: 'unknown-option',
          message: `${subject} has no option "${key}". ${suggest(key, names) ?? `It takes ${names.join(', ')}.`}`,
        },
      ];
    return value === undefined || value === null || fits(value)
      ? []
      : [{ code: 'option-type', message: `${subject} needs ${described} as its option "${key}".` }];
  });
}

/** For a function that belongs to no class. */
export function reportStrayOptions(subject: string, given: unknown, types: OptionTypes): void {
  for (const { code, message } of strayOptions(subject, given, types)) report(code, message);
}
