import { isList, isStructure } from '../model/field-type.js';
import { type Discriminator, discriminatorOf } from '../rule-set/discriminator.js';
import { heldMember } from '../rule-set/held-member.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { In } from '../rules/comparisons.js';
import { getOwn } from '../wire/objects.js';
import { Refusal, wrongType } from '../wire/refusal.js';
import { converterFor } from './converters.js';
import { typeSiteOf } from './emit-rules.js';
import { keyOf, type Mode } from './mode.js';
import type { Limits, Walk } from './program.js';
import { type Failure, type Key, type Place, pathOf, type Run } from './run.js';
import { isLimit, Site } from './site.js';

interface Candidate {
  readonly member: RuleNode;
  readonly walk: Walk;
  /** Converting text makes a new list or object each time, so trials are remembered by what was sent. */
  readonly sent: unknown;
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

/** Picks a union's member for a value, and walks it. */
class UnionMatcher {
  private readonly members: readonly RuleNode[];
  /** The members that a value can already belong to. In input, that is only an instance which the app passes in. */
  private readonly holdable: readonly RuleNode[];
  private readonly discriminator: Discriminator | undefined;
  private readonly noMatch: Site;
  private readonly unknownTag: Site | undefined;

  constructor(
    private readonly node: RuleNode,
    private readonly form: Mode['form'],
    private readonly limits: Limits,
  ) {
    this.members = node.members ?? [];
    this.holdable = this.members.filter(({ type }) => form === 'held' || type.kind === 'class');
    this.discriminator = discriminatorOf(node);
    this.noMatch = typeSiteOf(node);
    const tags = this.discriminator?.cases.flatMap(({ values }) => values);
    this.unknownTag = tags && new Site(In(tags)['~rule'], node);
  }

  match(walks: readonly Walk[], ...[input, run, up, key, depth]: Parameters<Walk>): unknown {
    if (run.count > this.limits.maxErrors) return undefined;
    const { form, node, discriminator } = this;
    const held = heldMember(this.holdable, input);
    let candidates: Candidate[] = [];
    for (const [index, member] of this.members.entries()) {
      const value = held === undefined || held === member ? converterFor(member, form)(input) : wrongType;
      if (value instanceof Refusal) continue;
      if (candidates.length === 0 && !isStructure(member.type.kind) && member.type.kind !== 'unknown') return value;
      candidates.push({ member, sent: input, value, walk: walks[index] as Walk });
    }

    const object = candidates.find(({ member }) => member.shape)?.value;
    if (discriminator && object !== undefined && held === undefined) {
      const tagged = this.taggedMember(discriminator, object);
      // A list is no rival, although text makes a list of any one value.
      candidates = candidates.filter(({ member }) =>
        tagged ? member === tagged : !member.shape && !isList(member.type.kind),
      );
      const place = { up, key, input: object, node, form, ofItems: false };
      if (candidates.length === 0) return void run.fail(this.unknownTag as Site, false, place, discriminator.key);
    }

    const [only] = candidates;
    return only && candidates.length === 1
      ? only.walk(only.value, run, up, key, depth)
      : this.firstValid(candidates, run, up, key, depth);
  }

  private taggedMember({ key, property, cases }: Discriminator, object: unknown): RuleNode | undefined {
    const sent = getOwn(object, this.form === 'held' ? property : key);
    return cases.find(({ tag }) => !(converterFor(tag, this.form)(sent) instanceof Refusal))?.member;
  }

  private keysKept({ member, value }: Candidate): number {
    const keys = member.shape?.fields.map((field) => keyOf(field, this.form)) ?? [];
    return keys.filter((key) => getOwn(value, key) !== undefined).length;
  }

  private firstValid(
    candidates: Candidate[],
    run: Run,
    up: Place | undefined,
    key: Key | undefined,
    depth: number,
  ): unknown {
    // Of two objects that both fit, the one that declares more of the keys loses less of the input.
    if (candidates.every(({ member }) => member.shape)) candidates.sort((a, b) => this.keysKept(b) - this.keysKept(a));
    let limit: Failure | undefined;
    for (const candidate of candidates) {
      const { result, failures, deferred } = tryOnce(candidate, run, up, key, depth);
      limit ??= failures.find(({ site }) => isLimit(site));
      if (failures.length > 0) continue;
      for (const work of deferred) run.defer(work);
      return result;
    }
    return void (limit ? run.record(limit) : run.fail(this.noMatch, false, up, key));
  }
}

/** The result takes a function for each member, in order, and gives the union's own. */
export function unionMatcher(node: RuleNode, { form }: Mode, limits: Limits): (walks: readonly Walk[]) => Walk {
  const matcher = new UnionMatcher(node, form, limits);
  return (walks) => (input, run, up, key, depth) => matcher.match(walks, input, run, up, key, depth);
}
