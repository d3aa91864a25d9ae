// Run as `time-contender <name>`. Checks the contender's verdicts, then prints its nanoseconds a call for each workload.
import assert from 'node:assert';
import { type Contender, REFUSED, type Schema, WORKLOADS } from './workloads.js';

const SAMPLE_NS = 40e6;
const SAMPLES = 7;

/** Results are kept, as a handler would keep them, so that the optimiser cannot leave out their making. */
const kept: unknown[] = new Array(64);

async function checkVerdicts(contender: Contender): Promise<void> {
  for (const [name, { schema, inputs }] of Object.entries(WORKLOADS)) {
    for (const input of inputs().slice(0, 8)) {
      const result = await contender[schema](input);
      if (name === 'invalid order')
        assert.ok(Array.isArray(result) && result.length === 2 && result.every(Boolean), `${name}: ${result}`);
      else {
        const expected = schema === 'search' ? JSON.parse(JSON.stringify(input).replace(/"(\d+)"/g, '$1')) : input;
        assert.deepStrictEqual(JSON.parse(JSON.stringify(result)), expected, name);
      }
    }
  }
  for (const [schema, inputs] of Object.entries(REFUSED)) {
    for (const input of inputs)
      assert.ok(Array.isArray(await contender[schema as Schema](input)), `let through: ${JSON.stringify(input)}`);
  }
}

function runSync(check: Contender[Schema], inputs: unknown[], calls: number): void {
  for (let call = 0; call < calls; call++) kept[call & 63] = check(inputs[call & 63]);
}

async function runAsync(check: Contender[Schema], inputs: unknown[], calls: number): Promise<void> {
  for (let call = 0; call < calls; call++) kept[call & 63] = await check(inputs[call & 63]);
}

async function nanosecondsPerCall(check: Contender[Schema], inputs: unknown[]): Promise<number> {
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
  const { contender }: { contender: Contender } = require(`./contenders/${process.argv[2]}.js`);
  await checkVerdicts(contender);
  const times: Record<string, number> = {};
  for (const [name, { schema, inputs }] of Object.entries(WORKLOADS))
    times[name] = await nanosecondsPerCall(contender[schema], inputs());
  console.log(JSON.stringify(times));
}

void main();
