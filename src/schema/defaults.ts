import { caseOf } from '../enums/enum-cases.js';
import { type Default, readDefault, type Verdict } from '../guesses/constant-default.js';
import { classesCopiedFrom } from '../interop/validator-store.js';
import { lineageOf, ownDeclarations } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { ownReflection } from '../model/reflected.js';
import { isCast, type RuleNode, type ShapeField } from '../rule-set/rule-set.js';

/** A default as a client would send it. Undefined for an object, such as a date. */
function asInput(node: RuleNode | undefined, value: unknown): unknown {
  if (node?.type.kind === 'enum' && value !== null) return caseOf(node.type.cases, value)?.[node.type.cases.by];
  if (!Array.isArray(value))
    return typeof value === 'bigint' ? String(value) : typeof value !== 'object' || value === null ? value : undefined;
  const items = value.map((item) => asInput(node?.item, item));
  return items.includes(undefined) ? undefined : items;
}

/** What a class says of a default, without its ancestors. */
function ownVerdict(layer: Class, found: Default): Verdict {
  const reflection = ownReflection(layer);
  const field = reflection?.fields.find(([name]) => name === found.name)?.[1];
  if (field?.initial === 'computed' || (field?.initial && reflection?.plain)) return field.initial;
  const read = readDefault(layer, found, field?.initial === 'constant');
  if (read === 'constant' || read === 'computed') return read;
  // Where the text says nothing, the transform's word holds for a class that has no constructor of its own.
  if (reflection && !reflection.parameters) return field?.initial ?? (field?.hasDefault ? 'unsure' : 'unset');
  if (read === 'unset') return read;

  // `PickOf`, and NestJS's `PickType` and its like, take the defaults from an instance of their source.
  const derivedFrom = ownDeclarations(layer).flatMap(({ derivation }) => derivation?.source ?? []);
  const verdicts = [...derivedFrom, ...classesCopiedFrom(layer, found.name)].map((source) => verdictOn(source, found));
  return (
    verdicts.find((each) => each !== 'constant' && each !== 'unset') ??
    verdicts.find((each) => each === 'constant') ??
    'unsure'
  );
}

function verdictOn(target: Class, found: Default): Verdict {
  for (const layer of lineageOf(target).reverse()) {
    const verdict = ownVerdict(layer, found);
    if (verdict !== 'unset') return verdict;
  }
  return 'unset';
}

/** A default that is known to be always the same. Clients send a published default, so a new id must not be one. */
export function publishedDefault({ model, node, shape }: ShapeField): unknown {
  // What a cast makes is not what it takes.
  if (!model.hasDefault || isCast(node)) return undefined;
  const published = asInput(node, model.sampleDefault);
  if (published === undefined) return undefined;
  const [target, name] = model.makeDefault?.reads ?? [shape.target, model.name];
  const { type } = node.item ?? node;
  const cases = type.kind === 'enum' ? type.cases.all.map((each) => each.name) : [];
  return verdictOn(target, { name, sample: model.sampleDefault, cases }) === 'constant' ? published : undefined;
}
