import { isPureFunction, isPureMethod } from '../values/pure-calls.js';
import { parseSource, type Syntax } from './parse-source.js';

// Reason: clients send a published default, so it must be constant. Samples cannot show that, as two of today's date
// agree and each uses up a counter. The transform says so of an initialiser, and a class without it has only its text.
// Safe side: what is not plainly constant is taken to change, and stays out of the schema.

export interface Default {
  readonly name: string;
  /** What one instance got. */
  readonly sample: unknown;
  /** The names of the field's enum cases. */
  readonly cases: readonly string[];
}

/** `unset` leaves it to the ancestors. With `unsure`, nothing is seen to set it, but the constructor may. */
export type Verdict = 'constant' | 'computed' | 'unset' | 'unsure';

type Write = readonly [name: unknown, value: Syntax];

// `_this` is what a subclass becomes in ES5.
const isThis = (node: Syntax | undefined): boolean => node?.type === 'ThisExpression' || node?.name === '_this';
const keyOf = ({ computed, key, property }: Syntax): unknown =>
  (key ?? property)[computed ? 'value' : 'name'] ?? key?.value;
const lastOf = (node: Syntax): Syntax => (node.type === 'SequenceExpression' ? lastOf(node.expressions.at(-1)) : node);

function nameOf(node: Syntax): string {
  const { type, name = '', object } = lastOf(node);
  return type === 'MemberExpression' ? `${nameOf(object)}.${keyOf(lastOf(node))}` : name;
}

/** A call that a compiler wrote. Minified, esbuild's is still known by a number before `this`. */
function isHelperCall({ type, callee, arguments: args }: Syntax): boolean {
  if (type !== 'CallExpression' || !args.some(isThis)) return false;
  return /(?:\.__|^_)\w+$/.test(nameOf(callee)) || (typeof args[1]?.value === 'number' && isThis(args[2]));
}

/** Standard decorators pass the initial value through a helper. */
function unwrapped(wrapped: Syntax): Syntax {
  const node = lastOf(wrapped);
  return isHelperCall(node) ? unwrapped(node.arguments.at(-1)) : node;
}

/** `this.a = 1`, or a field as it is compiled: `define(this, 'a', 1)`. */
function writeIn(node: Syntax): Write | undefined {
  if (node.operator === '=' && isThis(node.left.object) && keyOf(node.left)) return [keyOf(node.left), node.right];
  const [target, key, value] = node.type === 'CallExpression' ? node.arguments : [];
  if (!isThis(target) || typeof key?.value !== 'string') return undefined;
  if (nameOf(node.callee) !== 'Object.defineProperty') return [key.value, value ?? { type: 'Literal' }];
  return [key.value, value.properties?.find((each: Syntax) => each.key?.name === 'value')?.value ?? value];
}

/** Whether code that is no plain write may set the property. */
function maySet(node: Syntax, name: string): boolean {
  if (isThis(node)) return true;
  if (isHelperCall(node) || node.type === 'ReturnStatement' || isThis(node.id)) return false;
  const { callee, arguments: args } = node;
  const passesOn = (each: Syntax): boolean => isThis(each) || (each.argument ?? each).type === 'Identifier';
  // A default is made with no arguments, so handing them on sets nothing.
  if (callee && (callee.type === 'Super' || nameOf(callee) === 'Object.assign')) return !args.every(passesOn);
  if (isThis(callee?.object)) return true;
  if (isThis(node.object)) return [name, undefined].includes(keyOf(node) as string);
  return Object.values(node)
    .flat()
    .some((child) => typeof child?.type === 'string' && maySet(child, name));
}

/** A name counts by how it is written: `PAGE_SIZE`, `Status.Draft`, `process.env.REGION`, or as the case that it gave. */
function isConstant(node: Syntax | null, found: Default): boolean {
  const all = (nodes: (Syntax | null)[]): boolean => nodes.every((each) => isConstant(each, found));
  switch (node?.type) {
    case 'Literal':
      return true;
    case 'Identifier':
      // A minifier's names are short, and may be capitals too.
      return /^(?:[A-Z][A-Z_\d]{2}|[A-Z]\w{3}|undefined$)/.test(node.name);
    case 'MemberExpression': {
      const key = keyOf(node) as string;
      const isCase = found.cases.includes(key) || [found.sample].flat().includes(key);
      return /^[\w$]+\./.test(nameOf(node)) && (/^[A-Z]/.test(key) || isCase);
    }
    case 'UnaryExpression':
    case 'SpreadElement':
      return all([node.argument]);
    case 'BinaryExpression':
    case 'LogicalExpression':
      return all([node.left, node.right]);
    case 'ConditionalExpression':
      return all([node.test, node.consequent, node.alternate]);
    case 'ArrayExpression':
    case 'TemplateLiteral':
      return all(node.elements ?? node.expressions);
    case 'NewExpression':
      return node.callee.name === 'Date' && node.arguments.length > 0 && all(node.arguments);
    case 'CallExpression': {
      const { object } = node.callee;
      const isPure =
        isPureFunction(nameOf(node.callee)) || (object && isPureMethod(String(keyOf(node.callee))) && all([object]));
      return Boolean(isPure) && all(node.arguments);
    }
    default:
      return false;
  }
}

const trees = new WeakMap<object, Syntax | undefined>();

/** What one class does to a default. With `isVouchedFor`, the transform has found its initialiser constant. */
export function readDefault(layer: object, found: Default, isVouchedFor: boolean): Verdict | undefined {
  if (!trees.has(layer)) trees.set(layer, parseSource(layer));
  const tree = trees.get(layer);
  if (tree === undefined) return undefined;
  const members: Syntax[] = tree.type === 'ClassExpression' ? tree.body.body : [{ kind: 'constructor', value: tree }];
  const maker = members.find(({ kind }) => kind === 'constructor')?.value;
  const steps: Syntax[] = (maker?.body.body ?? []).flatMap(
    (statement: Syntax) => statement.expression?.expressions ?? statement.expression ?? statement,
  );
  const fields = members.filter(
    ({ type, value, static: isStatic }) => type === 'PropertyDefinition' && value && !isStatic,
  );
  const parameterFor = (value: Syntax): Syntax | undefined =>
    value.name && maker?.params.find(({ left }: Syntax) => left?.name === value.name)?.right;
  const values = [...fields.map((field): Write => [keyOf(field), field.value]), ...steps.map(writeIn)]
    .flatMap((write) => (write?.[0] === found.name ? unwrapped(write[1]) : []))
    .map((value) => parameterFor(value) ?? value);

  // A parent's constructor has run before this class sets anything.
  const isOverwritten = (step: Syntax): boolean => values.length > 0 && step.callee?.type === 'Super';
  const isUnsure = steps.some((step) => !writeIn(step) && !isOverwritten(step) && maySet(step, found.name));
  const last = values.at(-1);
  if (last === undefined) return isUnsure ? 'unsure' : 'unset';
  // Another library's decorator may have replaced the value.
  if (isUnsure || (last.type === 'Literal' && last.value !== found.sample)) return 'computed';
  return (isVouchedFor && values.length === 1) || isConstant(last, found) ? 'constant' : 'computed';
}
