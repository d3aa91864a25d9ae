import type { Syntax } from './parse-source.js';

// Reason: `late-answer.ts` must know where a handler uses a parameter, and whether that code can run after it has ended.
// Safe side: a use counts as deferred, and a name as the parameter, unless the syntax shows otherwise.

interface Place {
  readonly node: Syntax;
  readonly up: Place | undefined;
}

export interface Use extends Place {
  /** It is in an inner function. */
  readonly isNested: boolean;
  /** That function may run after the outer one has ended, and its promise has settled. */
  readonly isDeferred: boolean;
  /** It is a callback of a promise that the outer function waits for. */
  readonly isAwaited: boolean;
}

const isFunction = ({ type }: Syntax): boolean => type.includes('Function');

const childrenOf = (node: Syntax): Syntax[] =>
  Object.entries(node)
    .filter(([key]) => node.computed || !['key', 'property', 'label'].includes(key))
    .flatMap(([, value]) => value)
    .filter((value) => typeof value?.type === 'string');

function binds(pattern: Syntax | null | undefined, name: string): boolean {
  if (!pattern || pattern.type === 'Identifier') return pattern?.name === name;
  const inner = pattern.properties ?? pattern.elements ?? [pattern.left ?? pattern.value ?? pattern.argument];
  return inner.some((each: Syntax) => binds(each, name));
}

/** Whether a function, a block, a loop or a `catch` has a variable of its own by that name. */
function shadows(node: Syntax, name: string): boolean {
  const statements: Syntax[] = [node.body, node.init, node.left].flat().filter((each) => each?.declarations);
  const declared = statements.filter(({ kind }) => kind !== 'var').flatMap(({ declarations }) => declarations);
  return [...(node.params ?? [node.param]), ...declared.map(({ id }) => id)].some((each) => binds(each, name));
}

const isChaining = ({ type, callee }: Syntax): boolean =>
  type === 'CallExpression' && /^(?:then|catch|finally)$/.test(callee.property?.name ?? '');

/** Whether the node is a callback in a chain of promises that its function returns or awaits. */
function isAwaited({ node, up }: Place): boolean {
  if (up === undefined || !isChaining(up.node) || up.node.callee === node) return false;
  let chain = up;
  while (chain.up?.up && isChaining(chain.up.up.node) && chain.up.up.node.callee === chain.up.node) chain = chain.up.up;
  return /^(?:AwaitExpression|YieldExpression|ReturnStatement|ArrowFunctionExpression)$/.test(
    chain.up?.node.type ?? '',
  );
}

/** Compiled for ES2016, an async function is a generator that a helper runs. It may have the parameters too. */
function asWritten(outer: Syntax): Syntax {
  const { body } = outer;
  const result = body.type === 'BlockStatement' ? body.body.length === 1 && body.body[0].argument : body;
  const inner: Syntax | undefined = result?.arguments?.at(-1);
  if (!inner?.generator || result.arguments.length < 3) return outer;
  return inner.params.length > 0 ? inner : { ...inner, params: outer.params };
}

/** Where a function uses its parameter at `index`. Undefined where it can reach the argument without a name. */
export function usesOf(source: Syntax, index: number): Use[] | undefined {
  const { params, body } = asWritten(source);
  const uses: Use[] = [];
  const declared: Syntax | undefined = params[index]?.left ?? params[index];
  let isOpen = params.slice(0, index + 1).some(({ type }: Syntax) => type === 'RestElement');
  const outermost = { isNested: false, isDeferred: false, isAwaited: false };
  if (declared && declared.type !== 'Identifier') uses.push({ node: declared, up: undefined, ...outermost });

  const visit = (place: Place, name: string | undefined, state: typeof outermost, hasArguments: boolean): void => {
    const { node } = place;
    if (node.type === 'Identifier') {
      if (node.name === name) uses.push({ ...state, ...place, isAwaited: isAwaited(place) });
      isOpen ||= node.name === 'eval' || (node.name === 'arguments' && hasArguments);
      return;
    }
    const inner = isFunction(node)
      ? { ...state, isNested: true, isDeferred: state.isDeferred || !isAwaited(place) }
      : state;
    const visible = name !== undefined && shadows(node, name) ? undefined : name;
    for (const child of childrenOf(node))
      visit({ node: child, up: place }, visible, inner, hasArguments && !node.type.startsWith('Function'));
  };
  visit({ node: body, up: { node: source, up: undefined } }, declared?.name, outermost, true);
  return isOpen ? undefined : uses;
}
