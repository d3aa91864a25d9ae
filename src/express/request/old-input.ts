import { nestText } from '../../engine/read/dotted-keys.js';
import { isStructure } from '../../model/field-type.js';
import { awaitedKeys, membersOf, type RuleNode, type Shape, type ShapeField } from '../../rule-set/rule-set.js';
import { isPlainObject, setOwn } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';

// The input has failed, so it need not have the type's form. Whatever might be a secret where it stands is left out.

const PASSWORD = /pass_?(?:word|wd|phrase)/i;
const MAX_DEPTH = 64;

const hasPasswordRule = ({ rules, item, members = [] }: RuleNode): boolean =>
  rules.some(({ name }) => PASSWORD.test(name)) ||
  [item, ...members].some((inner) => inner?.rules.some(({ name }) => PASSWORD.test(name)));

/** A record is in no output, but its key is what the client chose. */
const isMarkedHidden = ({ hidden, load, statements }: ShapeField['model']): boolean =>
  load ? statements.some((each) => 'trait' in each && each.trait === 'hidden') : Boolean(hidden);

const isSecret = ({ model, node }: ShapeField): boolean =>
  isMarkedHidden(model) || PASSWORD.test(model.name) || hasPasswordRule(node);

const namesOf = ({ model, inputName, outputName }: ShapeField): string[] => [model.name, inputName, outputName];

/** With the keys and the fields that repeat one. */
const secretKeys = remembering(({ fields, ignored = [] }: Shape): readonly string[] => {
  const secret = fields.filter(isSecret);
  const names = secret.flatMap(namesOf);
  const repeating = fields.filter(({ node }) =>
    node.rules.some((rule) => rule.is('same') && names.includes(rule.args[0] as string)),
  );
  return [...names, ...repeating.flatMap(namesOf), ...awaitedKeys(secret), ...ignored];
});

/** A list may be sent as one item and an item as a list, so the nodes of both stand for the same place. */
function widen(nodes: readonly (RuleNode | undefined)[]): RuleNode[] {
  const all = new Set(nodes);
  for (const node of all)
    for (const inner of [node?.item, node?.wire, ...(node?.items ?? []), ...(node?.members ?? [])]) all.add(inner);
  return [...all].filter((node) => node !== undefined);
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function withoutSecrets(value: unknown, nodes: readonly RuleNode[], depth: number): unknown {
  if (depth > MAX_DEPTH) return undefined;
  if (typeof value === 'string' && /^\s*[[{]/.test(value) && nodes.some(({ type }) => isStructure(type.kind))) {
    const kept = withoutSecrets(parsed(value), nodes, depth + 1);
    return kept === undefined && !nodes.some(({ shape }) => shape) && !PASSWORD.test(value)
      ? value
      : JSON.stringify(kept);
  }
  if (Array.isArray(value)) return value.map((item) => withoutSecrets(item, nodes, depth + 1));
  if (!isPlainObject(value)) return typeof value === 'object' && value !== null ? undefined : value;

  const shapes = nodes.flatMap(({ shape }) => shape ?? []);
  const secret = new Set(shapes.flatMap(secretKeys));
  const kept = {};
  for (const [key, item] of Object.entries(value)) {
    if (PASSWORD.test(key) || secret.has(key) || key.split(/[.[\]]/).some((part) => secret.has(part))) continue;
    const named = shapes.flatMap(({ fields }) => fields.filter((field) => namesOf(field).includes(key)));
    // Any other key may be an index, or one of a record.
    const inner = named.length > 0 ? named.map(({ node }) => node) : [...nodes, ...shapes.map(({ rest }) => rest)];
    const shown = withoutSecrets(item, widen(inner), depth + 1);
    if (shown !== undefined) setOwn(kept, key, shown);
  }
  return kept;
}

/** A copy of what was sent that a page may show again. Always an object or a list, so that a template can look into it. */
export function oldInput(sent: unknown, root: RuleNode, isText: boolean): object {
  const input = isText && isPlainObject(sent) ? nestText(sent, root) : sent;
  return typeof input === 'object' ? (withoutSecrets(input, widen(membersOf(root)), 0) ?? {}) : {};
}
