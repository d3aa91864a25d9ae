// Prints what compiling a class costs, and how the heap grows over a million requests.
import type { NextFunction, Request, Response } from 'express';
import { Field, handle, Rule, t, validateBody } from 'typed-requests';
import { Order } from './contenders/typed-requests.js';
import { median } from './processes.js';
import { WORKLOADS } from './workloads.js';

/** Each has its own names, so that V8 cannot reuse the code of the one before. */
function twentyFields(id: number): new () => object {
  class Form {}
  const kinds = [
    [t.string, 'max:100'],
    [t.int, 'between:1,99'],
    [t.string, 'email'],
    [t.date, 'nullable'],
    [t.array(t.string), 'max:5'],
  ] as const;
  for (let index = 0; index < 20; index++) {
    const [type, rules] = kinds[index % kinds.length];
    Field(type)(Form.prototype, `field${id}_${index}`);
    Rule(rules)(Form.prototype, `field${id}_${index}`);
  }
  return Form;
}

const compileTimes = Array.from({ length: 200 }, (_, id) => {
  const target = twentyFields(id);
  const start = performance.now();
  validateBody(target);
  return performance.now() - start;
});

const inputs = [...WORKLOADS['order, 3 lines'].inputs(), ...WORKLOADS['invalid order'].inputs()];
const middleware = handle(Order, () => undefined);
const response = { status: () => response, json: () => response } as unknown as Response;
const fail: NextFunction = (error?: unknown) => {
  throw error;
};

function heapAfter(requests: number): number {
  for (let index = 0; index < requests; index++) {
    const request = { method: 'POST', headers: {}, body: inputs[index % inputs.length] };
    middleware(request as Request<Record<string, string>>, response, fail);
  }
  gc?.();
  return process.memoryUsage().heapUsed;
}

const before = heapAfter(100_000);
console.log(
  JSON.stringify({
    firstCompile: compileTimes[0],
    compile: median(compileTimes),
    heapGrowth: heapAfter(1_000_000) - before,
  }),
);
