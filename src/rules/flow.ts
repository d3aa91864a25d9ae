import { defineRule } from './define-rule.js';

/** Stops at the field's first failure. */
export const Bail = defineRule('bail', { stage: 'marker' });

/** Allows null. An absent key becomes null, unless the field is also optional. */
export const Nullable = defineRule('nullable', { stage: 'marker' });

/** Runs no rule when the key is absent, not even `required` or `required_if`. */
export const Sometimes = defineRule('sometimes', { stage: 'marker', waivesRequired: true });
