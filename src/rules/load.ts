import type { Request } from 'express';
import { forbidden } from '../errors/request-error.js';
import type { Loading } from '../model/declarations.js';
import { unlessReply } from '../model/reply.js';
import { AppliedRule, type WalkContext } from '../model/rule.js';
import { runLimited } from '../values/limited.js';

/** Each is likely to be a query, and a pool has few connections. */
const AT_ONCE = 10;

/** What one input has loaded: by the key that its instance holds, and by what tells keys apart. */
export const recordsOf = (_load: Loading) => ({
  byKey: new Map<unknown, unknown>(),
  asked: new Map<string, unknown>(),
});

/** An object may keep its state where nothing can compare it, so it goes by what was sent. */
const identityOf = (key: unknown, context: WalkContext): string =>
  context.identify(typeof key === 'object' ? context.raw : key);

/**
 * Finds the records for a `@Load` field's keys. A client cannot tell one that it may not use from one that does not exist,
 * unless the key `isInPath`.
 */
export function loadRule(load: Loading, isInPath = false): AppliedRule {
  async function find(key: unknown, req: Request): Promise<unknown> {
    const record = unlessReply(await load.find(key, req)) ?? undefined;
    if (record === undefined || load.allow === undefined || unlessReply(await load.allow(record, req))) return record;
    if (isInPath) throw forbidden();
    return undefined;
  }

  async function findAll(keys: unknown[], contexts: WalkContext[]): Promise<boolean[]> {
    const [first] = contexts as [WalkContext];
    const { byKey, asked } = first.cached(recordsOf, load);
    const identities = keys.map((key, index) => identityOf(key, contexts[index] as WalkContext));
    await runLimited(
      keys.length,
      async (index) => {
        const identity = identities[index] as string;
        if (!asked.has(identity)) asked.set(identity, find(keys[index], first.req as Request));
        const record = await asked.get(identity);
        if (record !== undefined) byKey.set(keys[index], record);
      },
      { atOnce: AT_ONCE },
    );
    return keys.map((key) => byKey.has(key));
  }

  return new AppliedRule('exists', [], { origin: 'inline', loads: true, checkAll: () => findAll });
}
