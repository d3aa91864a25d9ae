import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { environmentFor, median, REGISTER, script } from './processes.js';
import { order } from './workloads.js';

const PAIRS = 40;
const headers = { 'content-type': 'application/json' };

async function requestsPerSecond(url: string, duration: number): Promise<number> {
  const result = await autocannon({
    url,
    method: 'POST',
    headers,
    body: JSON.stringify(order(1, 3)),
    connections: 10,
    duration,
  });
  assert.strictEqual(result.non2xx + result.errors, 0);
  return result['2xx'] / result.duration;
}

interface Comparison {
  readonly plain: number;
  readonly ratios: number[];
}

/** Short runs in turn, so that a change in the machine's speed hits both sides of a pair. */
async function compare(plain: string, validated: string): Promise<Comparison> {
  const refused = await fetch(validated, { method: 'POST', headers, body: '{}' });
  assert.strictEqual(refused.status, 422);
  for (const url of [plain, validated]) await requestsPerSecond(url, 3);

  const pairs: [number, number][] = [];
  for (let pair = 0; pair < PAIRS; pair++) {
    const turn = pair % 2 === 0 ? [plain, validated] : [validated, plain];
    const rates = [await requestsPerSecond(turn[0], 1), await requestsPerSecond(turn[1], 1)];
    pairs.push([rates[turn.indexOf(plain)], rates[turn.indexOf(validated)]]);
  }
  return { plain: median(pairs.map(([rate]) => rate)), ratios: pairs.map(([without, checked]) => checked / without) };
}

export async function measureRoutes(): Promise<Record<string, Comparison>> {
  const server = spawn(process.execPath, [...REGISTER, script('route-server')], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: environmentFor({ standard: true }),
  });
  try {
    const [port] = await once(server.stdout, 'data');
    const url = (path: string): string => `http://127.0.0.1:${Number(port)}/${path}`;
    return {
      checking: await compare(url('count/plain'), url('count/validated')),
      'with returns': await compare(url('echo/plain'), url('echo/validated')),
    };
  } finally {
    server.kill();
  }
}
