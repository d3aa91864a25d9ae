import type { EnumCases } from '../../enums/enum-cases.js';
import type { Params } from '../../errors/template.js';
import { splitPath } from '../../model/naming.js';
import { inputPath, nodesAlong } from '../../rule-set/names.js';
import type { RuleNode } from '../../rule-set/rule-set.js';
import { textOf } from '../../rules/values.js';
import { isPlainObject } from '../../values/objects.js';
import type { Site } from '../plan/site.js';
import { startOf } from '../recall.js';
import type { Entry } from '../run.js';

/** An enum's cases as clients send them. */
function asSent(params: Params, node: RuleNode | undefined): Params {
  if (node?.type.kind !== 'enum' || !Array.isArray(params.values)) return params;
  const { all, by }: EnumCases = node.type.cases;
  return {
    ...params,
    values: params.values.map((value) => all.find(({ member }) => textOf(member) === String(value))?.[by] ?? value),
  };
}

/** Replaces the names of other fields, which a rule has as `other`, as `date`, or else as `values`. */
export function renameFields(params: Params, names: ReadonlyMap<string, string>): Params {
  const rename = (name: unknown): unknown => (typeof name === 'string' ? (names.get(name) ?? name) : name);
  const { other, date, values } = params;
  if (typeof other === 'string') return { ...params, other: other.split(', ').map(rename).join(', ') };
  if (date !== undefined) return { ...params, date: rename(date) };
  return Array.isArray(values) ? { ...params, values: values.map(rename) } : params;
}

export interface Wording {
  /** In the words that the client knows. */
  readonly params: Params;
  /** The fields that the rule names, by their input names, each with the object that it is found from. */
  readonly others: readonly (readonly [name: string, start: Entry])[];
}

const constant = new WeakMap<Site, Wording>();

export function wordingOf(site: Site, entry: Entry): Wording {
  const known = constant.get(site);
  if (known) return known;
  const { definition, args, options } = site.rule;
  const params = definition.params?.(...args) ?? {};
  const found = (definition.references?.(...args) ?? []).map((reference) => {
    const keys = splitPath(reference);
    const start = startOf(keys[0] as string, entry);
    const path = keys.slice(keys[0] === '$' ? 1 : 0);
    return { reference, start, name: inputPath(start.step.node, path), node: nodesAlong(start.step.node, path)[0] };
  });
  if (found.length > 0) {
    const renamed = renameFields(params, new Map(found.map(({ reference, name }) => [reference, name])));
    return {
      params: 'other' in params ? asSent(renamed, found[0]?.node) : renamed,
      others: found.map(({ name, start }) => [name, start]),
    };
  }
  const wording = { params: definition.onType && !options.inferred ? asSent(params, site.node) : params, others: [] };
  constant.set(site, wording);
  return wording;
}

/** Each issue has its own, so that changing one changes neither later errors nor the rule. */
export function copyParam(param: unknown, depth = 0): unknown {
  if (typeof param !== 'object' || param === null || depth > 8) return param;
  if (Array.isArray(param)) return param.map((item) => copyParam(item, depth + 1));
  if (param instanceof Date) return new Date(param);
  if (!isPlainObject(param)) return param;
  const copy = { ...param };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyParam(copy[key], depth + 1);
  return copy;
}
