import type { Inferrer } from '../model/options.js';
import { Sometimes } from '../rules/flow.js';

const sometimes = Sometimes['~rule']().with({ inferred: true });

/** `age?: Int` and `size = 25` may be absent. */
export const sometimesInferrer: Inferrer = ({ optional, hasDefault, isItem, declared }, rules) => {
  const isDemanded = declared.some((rule) => rule.is('required') || rule.is('present'));
  const isWritten = declared.some((rule) => rule.is('sometimes'));
  return !isItem && (isWritten || ((optional || hasDefault) && !isDemanded)) ? [...rules, sometimes] : rules;
};
