import { wrongType } from '../wire/refusal.js';
import { parseBoolean } from '../wire/scalars.js';
import { asInJson, defineKind } from './kind.js';

/** A hidden `0` before a checkbox, so that an unchecked box sends something too. */
function isCheckedBox(value: unknown): boolean {
  if (!Array.isArray(value) || value.length !== 2 || !value.every((each) => typeof each === 'string')) return false;
  const [hidden = '', box = ''] = value;
  return (hidden === '' || parseBoolean(hidden) === false) && parseBoolean(box) === true;
}

export const boolean = defineKind<boolean>({
  ...asInJson('boolean', (variable) => `typeof ${variable} === 'boolean'`),
  sort: 'truth',
  shorthand: () => Boolean,
  has: (value) => typeof value === 'boolean',
  reader:
    ({ readsText, form }) =>
    (value) => {
      if (typeof value === 'boolean') return value;
      if (readsText && typeof value === 'string') return parseBoolean(value);
      return readsText && (value === 0 || value === 1)
        ? value === 1
        : (form === 'text' && isCheckedBox(value)) || wrongType;
    },
  // An unchecked checkbox sends nothing.
  whenUnsent: false,
  rule: () => ['boolean'],
  expected: () => 'a boolean',
});
