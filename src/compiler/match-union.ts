import { discriminatorOf } from '../inferrers/discriminator.js';
import { heldMember } from '../inferrers/held-member.js';
import type { RuleNode } from '../inferrers/rule-set.js';
import { isStructure } from '../model/field-type.js';
import { In } from '../rules/comparisons.js';
import { getOwn } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { converterFor } from './converters.js';
import { typeSiteOf } from './emit-rules.js';
import type { Mode } from './mode.js';
import type { Limits, Walk } from './program.js';
import { type Failure, type Key, type Place, pathOf, type Run } from './run.js';
import { isLimit, Site } from './site.js';

interface Candidate {
  readonly member: RuleNode;
  readonly walk: Walk;
  readonly sent: unknown;
  /** Converting text makes a new list or object each time, so trials are remembered by what was sent. */
  readonly value: unknown;
}

interface Trial {
  readonly path: string;
  readonly result: unknown;
  readonly deferred: NonNullable<Run['deferred']>;
  readonly failures: readonly Failure[];
}

/** Each object is tried once for each member. Otherwise a union inside a recursive class takes exponential time. */
function tryOnce(
  { walk, sent, value }: Candidate,
  run: Run,
  up: Place | undefined,
  key: Key | undefined,
  depth: number,
): Trial {
  const known = run.memo<unknown, Trial>(walk);
  const earlier = known.get(sent);
  // An object that the app passes in can stand at two paths.
  const path = pathOf(up, key);
  if (earlier?.path === path) return earlier;
  const [count, waiting] = [run.count, run.deferred?.length ?? 0];
  const result = walk(value, run, up, key, depth);
  const trial = { path, result, failures: run.rewind(count), deferred: run.deferred?.splice(waiting) ?? [] };
  known.set(sent, trial);
  return trial;
}

/** Makes the function that picks a union's member and walks it. `walks` has a function for each member, in order. */
export function unionMatcher(node: RuleNode, { form }: Mode, limits: Limits): (walks: readonly Walk[]) => Walk {
  const members = node.members ?? [];
  const noMatch = typeSiteOf(node);
  const discriminator = discriminatorOf(node);
  const unknownTag = discriminator && new Site(In(discriminator.cases.flatMap(({ values }) => values))['~rule'], node);

  // Of two objects that both fit, the one that declares more of the keys loses less of the input.
  const keysKept = ({ member, value }: Candidate): number =>
    member.shape?.fields.filter(
      ({ model, inputName }) => getOwn(value, form === 'held' ? model.name : inputName) !== undefined,
    ).length ?? 0;

  return (walks) => (input, run, up, key, depth) => {
    if (run.count > limits.maxErrors) return undefined;
    const held =
      form === 'held' || typeof input === 'object'
        ? heldMember(form === 'held' ? members : members.filter(({ type }) => type.kind === 'class'), input)
        : undefined;
    let candidates: Candidate[] = [];
    for (const [index, member] of members.entries()) {
      const value = held === undefined || held === member ? converterFor(member, form)(input) : new Refusal();
      if (value instanceof Refusal) continue;
      if (candidates.length === 0 && !isStructure(member.type.kind) && member.type.kind !== 'unknown') return value;
      candidates.push({ member, sent: input, value, walk: walks[index] as Walk });
    }

    const object = candidates.find(({ member }) => member.shape)?.value;
    if (discriminator && object !== undefined && held === undefined) {
      const tag = getOwn(object, form === 'held' ? discriminator.property : discriminator.key);
      const chosen = discriminator.cases.find(
        (each) => !(converterFor(each.tag, form)(tag) instanceof Refusal),
      )?.member;
      candidates = candidates.filter(({ member }) => (chosen ? member === chosen : !member.shape));
      if (
        !candidates.some(
          ({ member }) =>
            member === chosen ||
            member.type.kind === 'record' ||
            member.type.kind === 'map' ||
            !isStructure(member.type.kind),
        )
      ) {
        return void run.fail(
          unknownTag as Site,
          false,
          { up, key, input: object, node, form, ofItems: false },
          discriminator.key,
        );
      }
    }

    const [only] = candidates;
    if (only && candidates.length === 1) return only.walk(only.value, run, up, key, depth);
    if (candidates.every(({ member }) => member.shape)) candidates.sort((a, b) => keysKept(b) - keysKept(a));
    let limit: Failure | undefined;
    for (const candidate of candidates) {
      const { result, failures, deferred } = tryOnce(candidate, run, up, key, depth);
      limit ??= failures.find(({ site }) => isLimit(site));
      if (failures.length > 0) continue;
      for (const work of deferred) run.defer(work);
      return result;
    }
    return void (limit ? run.record(limit) : run.fail(noMatch, false, up, key));
  };
}
