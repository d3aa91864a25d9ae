import { t } from '../model/t.js';
import { choice } from './arguments.js';
import { demanding, when } from './conditions.js';
import { defineRule } from './define-rule.js';
import { isAccepted, isDeclined } from './values.js';

const LOOSE_BOOLEANS: readonly unknown[] = [true, false, 1, 0, '1', '0'];

export const BooleanType = defineRule<[mode?: 'strict']>('boolean', {
  implies: () => t.boolean,
  onType: ({ kind }) => (kind === 'boolean' ? 'same' : undefined),
  check: (mode?: 'strict') =>
    choice(mode, ['strict']) ? (value) => typeof value === 'boolean' : (value) => LOOSE_BOOLEANS.includes(value),
});

export const Accepted = defineRule('accepted', {
  stage: 'presence',
  implies: () => t.boolean,
  check: () => isAccepted,
  schema: ({ kind }) => (kind === 'boolean' ? { const: true } : undefined),
});
export const AcceptedIf = defineRule('accepted_if', demanding(isAccepted, when.equal));

export const Declined = defineRule('declined', {
  stage: 'presence',
  implies: () => t.boolean,
  check: () => isDeclined,
  schema: ({ kind }) => (kind === 'boolean' ? { const: false } : undefined),
});
export const DeclinedIf = defineRule('declined_if', demanding(isDeclined, when.equal));
