import { isDemanded } from '../../rule-set/rule-set.js';
import { Refusal, wrongType } from '../../wire/refusal.js';
import type { ShapeStep, Step } from '../plan/step.js';
import { Entry } from '../run.js';
import { distanceWithStrays } from './distance.js';
import { isSentIn } from './lost-keys.js';

export const isObject = ({ step }: Entry): boolean => step.node.shape !== undefined;

export function noMember(union: Entry, refusal = wrongType): Entry {
  const refused = new Entry(union.run, union.step, union.up, union.key, union.value);
  refused.refusal = refusal;
  return refused;
}

/** Those with the lowest score. */
function least(candidates: readonly Entry[], score: (candidate: Entry) => number): readonly Entry[] {
  if (candidates.length < 2) return candidates;
  const scores = candidates.map(score);
  const lowest = Math.min(...scores);
  return candidates.filter((_, index) => scores[index] === lowest);
}

function lackingKeys(object: Entry): string[] {
  const { keys, fields } = object.step.shape as ShapeStep;
  return keys.filter((key, index) => isDemanded((fields[index] as Step).node) && !isSentIn(object, key));
}

const placeOfFault = ({ verdict }: Entry): string | undefined => verdict?.failure?.below;
const faultOf = (candidate: Entry): string => `${placeOfFault(candidate)} ${candidate.verdict?.failure?.site.rule}`;
const agree = (candidates: readonly Entry[], on: (candidate: Entry) => unknown): boolean =>
  new Set(candidates.map(on)).size === 1;

/**
 * Of candidates that all fail, the one whose errors are the answer: that which lacks the fewest keys, or in JSON has the
 * fewest wrong values. Where several are as near, they must fail at one place.
 */
export function nearest(candidates: readonly Entry[], union: Entry): Entry {
  const objects = least(candidates.filter(isObject), (object) => lackingKeys(object).length);
  const values = [...new Set(objects.flatMap(lackingKeys))];
  const lackOneKey = values.length > 1 && lackingKeys(objects[0] as Entry).length === 1;
  if (union.step.mode.form === 'json') {
    const containers = candidates.filter(({ step }) => step.contents.is !== 'leaf' && step.contents.is !== 'cast');
    const best = least(containers, (candidate) => Math.floor(4 * distanceWithStrays(candidate)));
    if (best.length === 1 || (agree(best, placeOfFault) && placeOfFault(best[0] as Entry))) return best[0] as Entry;
  }
  if (agree(objects, faultOf)) return objects[0] as Entry;
  return noMember(union, lackOneKey ? new Refusal('in_array_keys', { values }) : wrongType);
}
