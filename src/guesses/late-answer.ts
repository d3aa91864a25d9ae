import { type Use, usesOf } from './parameter-uses.js';
import { parseSource, type Syntax } from './parse-source.js';

// Reason: under `returns`, a handler that gives nothing has either found nothing or will answer from a callback, and
// released handlers do not say which. To answer later it must keep `res` or `next`, which only its source shows.
// Safe side: a handler that is not seen to be done is waited for, and the wait is reported.

/** Whether a handler may answer after it has ended. With `unknown`, what it does with `res` is out of sight. */
export type Lateness = 'never' | 'unknown' | 'likely';

export interface Handler {
  readonly run: (...args: never[]) => unknown;
  /** That of `res` among its parameters. `req` is before it, and `next` after. */
  readonly position: number;
}

/** These send nothing, and give `res` again. */
const CHAINED =
  /^(?:status|set|header|setHeader|append|type|contentType|vary|location|links|cookie|clearCookie|attachment|on|once)$/;
const SILENT =
  /^(?:locals|app|req|get\w*|hasHeader|removeHeader|status(?:Code|Message)|headersSent|writable\w*|finished|closed|destroyed)$/;

/** Express's own ways to answer that send nothing at first. `download` calls `sendFile`. */
export const SLOW_METHODS: readonly string[] = ['sendFile', 'sendfile', 'render'];

const nameOf = ({ computed, key, property = key }: Syntax): string | undefined =>
  computed ? property.value : (property?.name ?? property?.value);

const around = (use: Use): Use => ({ ...use, node: use.up?.node as Syntax, up: use.up?.up });

/** The property that a use reads. */
const memberOf = ({ node, up }: Use): string | undefined =>
  up?.node.type === 'MemberExpression' && up.node.object === node ? nameOf(up.node) : undefined;

/** The keys that a use is taken apart into. A rest element has no name. */
function keysOf({ node, up }: Use): (string | undefined)[] | undefined {
  const pattern = node.type === 'ObjectPattern' ? node : up?.node.init === node ? up.node.id : undefined;
  return pattern?.type === 'ObjectPattern' ? pattern.properties.map(nameOf) : undefined;
}

const isCalled = ({ node, up }: Use): boolean => up?.node.callee === node;

/** Whether nothing keeps the value: it is tested, dropped, or is the handler's own result. */
function isLetGo(use: Use): boolean {
  const { type = '', test } = use.up?.node ?? ({} as Partial<Syntax>);
  if (test === use.node || /^(?:ExpressionStatement|UnaryExpression|BinaryExpression)$/.test(type)) return true;
  if (/^(?:Logical|Sequence|Conditional|Chain|Await|Yield)Expression$/.test(type)) return isLetGo(around(use));
  return /^(?:ReturnStatement|ArrowFunctionExpression)$/.test(type);
}

function ofResponse(use: Use, handedOn: Lateness, isWatched: boolean): Lateness {
  const member = memberOf(use);
  if (member === undefined) {
    if (keysOf(use)?.every((key) => SILENT.test(key ?? '')) ?? isLetGo(use)) return 'never';
    return use.isNested ? 'likely' : handedOn;
  }
  const read = around(use);
  if (SILENT.test(member)) return 'never';
  if (CHAINED.test(member) && isCalled(read)) return ofResponse(around(read), handedOn, isWatched);
  if (use.isDeferred) return 'likely';
  return !isWatched && (member === 'download' || SLOW_METHODS.includes(member)) ? 'unknown' : 'never';
}

const ofNext = (use: Use): Lateness => (!use.isDeferred && (isCalled(use) || use.isAwaited) ? 'never' : 'likely');

/** A request that is handed on is taken to be only read, or hardly any handler could find nothing. */
function ofRequest(use: Use): Lateness {
  const member = memberOf(use);
  if (member === 'res') return ofResponse(around(use), 'unknown', false);
  if (member === 'next') return ofNext(around(use));
  return keysOf(use)?.some((key) => key === 'res' || key === 'next') ? 'unknown' : 'never';
}

/** `hasSettled`: it gave a promise, which says that the work is done, perhaps also that of code which was handed `res`. */
function judge({ run, position }: Handler, hasSettled: boolean): Lateness {
  const takesResponse = run.length > position;
  const handedOn = takesResponse && !hasSettled ? 'likely' : 'unknown';
  const source = parseSource(run);
  // A bound function shows only how many parameters it has, and a wrapper's may be none.
  if (source === undefined) return run.length > 0 && run.length < position ? 'never' : handedOn;
  const [req, res, next] = [-1, 0, 1].map((offset) => usesOf(source, position + offset));
  if (req === undefined || res === undefined) return handedOn;
  const found = [
    ...req.map(ofRequest),
    ...res.map((use) => ofResponse(use, handedOn, takesResponse)),
    ...(next?.map(ofNext) ?? [handedOn]),
  ];
  return found.includes('likely') ? 'likely' : found.includes('unknown') ? 'unknown' : 'never';
}

const known = new WeakMap<Handler, Lateness[]>();

export function latenessOf(handler: Handler, hasSettled: boolean): Lateness {
  const both = known.get(handler) ?? [];
  known.set(handler, both);
  both[Number(hasSettled)] ??= judge(handler, hasSettled);
  return both[Number(hasSettled)] as Lateness;
}

/** Whether no code can answer through `res` once the handler has ended, not even code that it has handed `req`. */
export function letsGoOfResponse(handler: Handler): boolean {
  const source = latenessOf(handler, false) === 'never' ? parseSource(handler.run) : undefined;
  const uses = source && usesOf(source, handler.position - 1);
  return uses?.every((use) => memberOf(use) !== undefined || keysOf(use)?.every(Boolean)) ?? false;
}
