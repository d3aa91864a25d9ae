import { overrideWith } from '../model/merge-layers.js';
import type { Inferrer } from '../model/options.js';

/** The rules that were written. One that was also inferred takes the inferred one's place. */
export const decoratorsInferrer: Inferrer = ({ declared }, rules) =>
  overrideWith(rules, declared, (rule, old) => rule.replaces(old));
