// Sends hostile inputs to a real route, and prints a line of JSON for each.
// Arguments: the megabytes to send in each size, the sizes, and perhaps the name of one input.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { errorHandler, handle } from 'typed-requests';
import { HOSTILE_INPUTS, type HostileInput } from './hostile-inputs.js';

export interface Answer {
  readonly sent: number;
  readonly status: number;
  readonly length: number;
  /** Processor time from the parsed body to the written answer: the mean, so that it counts garbage collection. */
  readonly milliseconds: number;
}

const [megabytes, sizes = '', only] = process.argv.slice(2);
const limit = '2mb';

async function answers({ target, options, body }: HostileInput): Promise<Answer[]> {
  const durations: number[] = [];
  const server = express()
    .use(express.json({ limit }), express.urlencoded({ limit, parameterLimit: 1e6 }), (_req, res, next) => {
      const start = process.cpuUsage();
      res.on('finish', () => {
        const { user, system } = process.cpuUsage(start);
        durations.push((user + system) / 1000);
      });
      next();
    })
    .post(
      '/',
      handle(target, (_data, _req, res) => res.end(), options),
    )
    .use(errorHandler())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');

  const all: Answer[] = [];
  for (const size of sizes.split(',')) {
    const input = body(Number(size));
    const text = typeof input === 'string' ? input : JSON.stringify(input);
    const headers = { 'content-type': `application/${typeof input === 'string' ? 'x-www-form-urlencoded' : 'json'}` };
    let last = { status: 0, length: 0 };
    for (let round = 0; round < (Number(megabytes) * 1e6) / Number(size); round++) {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      const response = await fetch(url, { method: 'POST', headers, body: text });
      last = { status: response.status, length: (await response.arrayBuffer()).byteLength };
    }
    const milliseconds = durations.reduce((sum, each) => sum + each) / durations.splice(0).length;
    all.push({ sent: Buffer.byteLength(text), ...last, milliseconds });
  }
  server.close();
  return all;
}

async function main(): Promise<void> {
  for (const [name, input] of Object.entries(HOSTILE_INPUTS)) {
    if (only === undefined || name === only) console.log(JSON.stringify([name, await answers(input)]));
  }
}

void main();
