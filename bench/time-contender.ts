// Run as `time-contender <name or path> [workloads]`. Checks the contender's verdicts, then prints its nanoseconds a call for each workload.
import assert from 'node:assert';
import { isAbsolute } from 'node:path';
import { IS_BRIEF } from './processes.js';
import { type AnyCheck, type Contender, OTHER_CLASSES, REFUSED, type Schema, WORKLOADS } from './workloads.js';

const SAMPLE_NS = IS_BRIEF ? 12e6 : 40e6;
const SAMPLES = 7;

/** Results are kept, as a handler would keep them, so that the optimiser cannot leave out their making. */
const kept: unknown[] = new Array(64);

function expectedOf(schema: Schema, input: unknown): unknown {
  const text = JSON.stringify(input);
  if (schema === 'search') return JSON.parse(text.replace(/"(\d+)"/g, '$1'));
  return JSON.parse(schema === 'post' ? text.replace('Post-', 'post-') : text);
}

async function checkVerdicts(contender: Contender): Promise<void> {
  for (const [name, { schema, inputs }] of Object.entries(WORKLOADS)) {
    const check = contender[schema];
    if (check === undefined) continue;
    for (const input of inputs().slice(0, 8)) {
      const result: object = await check(input);
      if (name === 'invalid order')
        assert.ok(Array.isArray(result) && result.length === 2 && result.every(Boolean), `${name}: ${result}`);
      else assert.deepStrictEqual(JSON.parse(JSON.stringify(result)), expectedOf(schema, input), name);
    }
    for (const input of REFUSED[schema])
      assert.ok(Array.isArray(await check(input)), `let through: ${JSON.stringify(input)}`);
  }
}

/** In an app, the code that all classes share has seen many of them, and the optimiser can assume less. */
async function warmUp({ other }: Contender): Promise<void> {
  for (const { fields, inputs } of other ? OTHER_CLASSES : []) {
    const check = other?.(fields) as AnyCheck;
    for (let call = 0; call < 100; call++) {
      const isInvalid = call % 10 === 9;
      assert.strictEqual(Array.isArray(await check(inputs[Number(isInvalid)])), isInvalid);
    }
  }
}

function runSync(check: AnyCheck, inputs: unknown[], calls: number): void {
  for (let call = 0; call < calls; call++) kept[call & 63] = check(inputs[call & 63]);
}

async function runAsync(check: AnyCheck, inputs: unknown[], calls: number): Promise<void> {
  for (let call = 0; call < calls; call++) kept[call & 63] = await check(inputs[call & 63]);
}

async function nanosecondsPerCall(check: AnyCheck, inputs: unknown[]): Promise<number> {
  const run = check(inputs[0]) instanceof Promise ? runAsync : runSync;
  const time = async (calls: number): Promise<number> => {
    const start = process.hrtime.bigint();
    await run(check, inputs, calls);
    return Number(process.hrtime.bigint() - start);
  };
  // Finding the number of calls that fills a sample also warms the code up.
  let calls = 8;
  while ((await time(calls)) < SAMPLE_NS || (await time(calls)) < SAMPLE_NS) calls *= 2;
  let best = Infinity;
  for (let sample = 0; sample < SAMPLES; sample++) best = Math.min(best, (await time(calls)) / calls);
  return best;
}

async function main(): Promise<void> {
  const [, , path = '', ...only] = process.argv;
  const { contender }: { contender: Contender } = require(isAbsolute(path) ? path : `./contenders/${path}.js`);
  await warmUp(contender);
  await checkVerdicts(contender);
  const times: Record<string, number> = {};
  for (const [name, { schema, inputs }] of Object.entries(WORKLOADS)) {
    const check = contender[schema];
    if (check && (only.length === 0 || only.includes(name))) times[name] = await nanosecondsPerCall(check, inputs());
  }
  console.log(JSON.stringify(times));
}

void main();
