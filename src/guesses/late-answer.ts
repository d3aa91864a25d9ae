import type { Response } from 'express';

// Under `returns`, undefined means one of two things: the handler found nothing, or it will answer from a callback.
// Nothing at run time tells them apart, short of a timer. Its source does: to answer later, it must keep `res` or `next`.

/** Whether a handler may still answer after it has given undefined. */
export interface Lateness {
  readonly afterReturning: boolean;
  /** A promise says that the work is done, also that of a function which was handed `res`. */
  readonly afterResolving: boolean;
}

export const NEVER_LATE: Lateness = { afterReturning: false, afterResolving: false };

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|(["'])(?:\\.|(?!\1).)*\1|=>|\?\.|\.\.\.|[\p{ID_Continue}$]+|\S/gu;
const NAME = /^[\p{ID_Start}$_]/u;
const OPENS = new Set('([{');
const CLOSES = new Set(')]}');
const BLOCK_HEADS = new Set(['if', 'for', 'await', 'while', 'switch', 'catch']);

const isDot = (token: string | undefined): boolean => token === '.' || token === '?.';

/** Each parameter's first token, and the tokens after the list. */
function splitHead(tokens: readonly string[]): { parameters: string[]; body: string[] } {
  const start = tokens.indexOf('(');
  const parameters: string[] = [];
  let [end, depth] = [start, 0];
  do {
    const token = tokens[end++] as string;
    depth += Number(OPENS.has(token)) - Number(CLOSES.has(token));
    if (depth === 1 && (end === start + 1 || token === ',') && tokens[end] !== ')') parameters.push(tokens[end] ?? '');
  } while (depth > 0 && end < tokens.length);
  return { parameters, body: tokens.slice(tokens[end] === '=>' ? end + 1 : end) };
}

/** For each token, whether it is in a function inside the body. */
function nestingOf(body: readonly string[]): boolean[] {
  /** The token before each open bracket. */
  const heads: string[] = [];
  let nestedAt = Infinity;
  return body.map((token, index) => {
    if (OPENS.has(token)) heads.push(body[index - 1] ?? '');
    const head = CLOSES.has(token) ? heads.pop() : undefined;
    if (heads.length < nestedAt || (heads.length === nestedAt && token === ';')) nestedAt = Infinity;
    const startsMethod = token === ')' && body[index + 1] === '{' && !BLOCK_HEADS.has(head ?? '');
    if (token === '=>' || startsMethod) nestedAt = Math.min(nestedAt, heads.length);
    return nestedAt < Infinity;
  });
}

/** `position` is that of `res` among the handler's parameters. */
export function latenessOf(handler: (...args: never[]) => unknown, position: number): Lateness {
  if (handler.length <= position) return NEVER_LATE;
  const tokens = (String(handler).match(TOKEN) ?? []).filter((token) => !/^\/[/*]/.test(token));
  const { parameters, body } = splitHead(tokens);
  const [res = '', next] = parameters.slice(position);
  // A bound function shows no source.
  if (!NAME.test(res)) return { afterReturning: true, afterResolving: false };

  const isNested = nestingOf(body);
  const usesOf = (name: string | undefined): number[] =>
    body.flatMap((token, index) => (token === name && !isDot(body[index - 1]) ? [index] : []));
  const afterResolving =
    usesOf(res).some((index) => isNested[index]) ||
    usesOf(next).some((index) => isNested[index] || body[index + 1] !== '(');
  const isHandedOn = body.includes('arguments') || usesOf(res).some((index) => !isDot(body[index + 1]));
  return { afterReturning: afterResolving || isHandedOn, afterResolving };
}

/** Express's own ways to answer that send nothing at first. `download` calls `sendFile`. */
const SLOW_METHODS = ['sendFile', 'sendfile', 'render'];

export function onSlowAnswer(res: Response, listener: () => void): void {
  for (const name of SLOW_METHODS) {
    const method: unknown = Reflect.get(res, name);
    if (typeof method !== 'function') continue;
    Reflect.set(res, name, (...args: unknown[]) => {
      listener();
      return method.apply(res, args);
    });
  }
}
