import { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { getMetadataStorage } from 'class-validator';

const { defaultMetadataStorage } = createRequire(`${process.cwd()}/`)('class-transformer/cjs/storage.js');
const RealFunction = Function;

/** How many functions have been generated under `withGeneration`. */
export const generated = { count: 0 };

function refuse(): never {
  throw new EvalError('Code generation from strings disallowed for this context');
}

const FORBIDDEN = new Proxy(RealFunction, { apply: refuse, construct: refuse });
const COUNTED = new Proxy(RealFunction, {
  construct(target, args) {
    generated.count++;
    return new target(...args);
  },
});

/** Runs all that is done with a drawn class, and then takes the class out of the peers' stores, which would keep it. */
export async function withGeneration<T>(isAllowed: boolean, work: () => Promise<T>): Promise<T> {
  const stores = [
    (getMetadataStorage() as any).validationMetadatas,
    (getMetadataStorage() as any).constraintMetadatas,
    ...Object.values(defaultMetadataStorage),
  ].filter((store) => store instanceof Map);
  const known = stores.map((store) => new Set(store.keys()));
  globalThis.Function = isAllowed ? COUNTED : FORBIDDEN;
  try {
    return await work();
  } finally {
    globalThis.Function = RealFunction;
    for (const [index, store] of stores.entries())
      for (const target of store.keys()) if (!known[index].has(target)) store.delete(target);
  }
}

/** Node's response with the two methods of Express that a route calls. A socket would take longer than all the rest. */
class Response extends ServerResponse {
  text: string | undefined;
  isAnswered = false;

  status(code) {
    this.statusCode = code;
    return this;
  }

  json(body) {
    this.text = JSON.stringify(body);
    this.isAnswered = true;
    return this;
  }
}

/** A function that gives the JSON text which a route with `returns` sends for a value, or throws the route's error. */
export function responder(api, returns, options) {
  let held: unknown;
  const route = api.handle(() => held, { ...options, returns });
  const req = Object.assign(new IncomingMessage(undefined as never), { method: 'GET', url: '/' });
  return (value) => {
    held = value;
    const res = new Response(req);
    const errors: unknown[] = [];
    route(req, res, (error) => errors.push(error));
    if (errors.length > 0) throw errors[0];
    if (!res.isAnswered) throw new Error('The route gave no answer.');
    return res.text;
  };
}
