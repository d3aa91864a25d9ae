import type { Request } from 'express';
import type { Class } from './field-type.js';
import type { Texts } from './options.js';

export interface AfterContext {
  /** The whole input, as it was sent. */
  readonly input: unknown;
  /** Undefined outside Express. */
  readonly req: Request | undefined;
  /** The option `context`. */
  readonly context: unknown;
  /** Reports an error at a dotted path inside the class. */
  fail(path: string, message: string): void;
}

/** The static members that a class may have. */
export interface Hooks {
  prepare?(input: unknown, req: Request | undefined): unknown;
  authorize?(req: Request): unknown;
  after?(data: unknown, context: AfterContext): unknown;
  readonly messages?: Texts | (() => Texts);
  readonly labels?: Texts | (() => Texts);
}

export function hooksOf(target: Class): Hooks {
  return target as Hooks;
}

export function textsOf(target: Class, kind: 'messages' | 'labels'): Texts | undefined {
  const texts = hooksOf(target)[kind];
  return typeof texts === 'function' ? texts.call(target) : texts;
}
