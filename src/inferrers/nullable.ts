import type { Inferrer } from '../model/options.js';
import { Nullable } from '../rules/flow.js';

const nullable = Nullable['~rule']().with({ inferred: true });

/** `genre: string | null` may be null. */
export const nullableInferrer: Inferrer = (field, rules) => (field.nullable ? [...rules, nullable] : rules);
