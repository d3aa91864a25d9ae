// Prints our time and the peer's for classes that have more than scalars and size rules.
import 'reflect-metadata';
import assert from 'node:assert';
import { type PipeTransform, ValidationPipe } from '@nestjs/common';
import type { RequestHandler } from 'express';
import { type AfterContext, FromParam, handle, type Int, Max, Min, safeParseSync, TypedRequest } from 'typed-requests';
import { TypedRequestPipe } from 'typed-requests/nest';
import { z } from 'zod';
import { DTOS } from './nest-mix.js';

class Sale extends TypedRequest {
  @Max(40) reference!: string;
  @Min(0) total!: number;
  payment!: { kind: 'card'; number: string; months: Int } | { kind: 'cash'; change?: number };
}

const sale = z.compile(
  z.object({
    reference: z.string().min(1).max(40),
    total: z.number().min(0),
    payment: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('card'), number: z.string().min(1), months: z.int() }),
      z.object({ kind: z.literal('cash'), change: z.number().optional() }),
    ]),
  }),
);

class Range extends TypedRequest {
  @FromParam() id!: Int;
  @Max(40) name!: string;
  low!: Int;
  high!: Int;

  static after({ low, high }: Range, { fail }: AfterContext): void {
    if (low > high) fail('low', 'It is above high.');
  }
}

const range = z.compile(
  z
    .object({ id: z.coerce.number().int(), name: z.string().min(1).max(40), low: z.int(), high: z.int() })
    .refine(({ low, high }) => low <= high),
);

type Work = (index: number) => unknown;

const varied = (make: (n: number) => object): never[] =>
  Array.from({ length: 64 }, (_, n) => JSON.parse(JSON.stringify(make(n))) as never);
const kept: unknown[] = new Array(64);

async function time(work: Work, calls: number, isAsync: boolean): Promise<number> {
  const start = process.hrtime.bigint();
  if (isAsync) for (let call = 0; call < calls; call++) kept[call & 63] = await work(call & 63);
  else for (let call = 0; call < calls; call++) kept[call & 63] = work(call & 63);
  return Number(process.hrtime.bigint() - start) / calls;
}

/** The two take turns, and each one's best sample counts. Both must give the same data. */
async function compare(ways: [ours: Work, peer: Work], sampleNs: number): Promise<number[]> {
  for (let index = 0; index < 64; index++) {
    const [ours, peer] = await Promise.all(ways.map(async (work) => JSON.parse(JSON.stringify(await work(index)))));
    assert.deepStrictEqual(ours, peer);
  }
  const isAsync = ways[0](0) instanceof Promise;
  const best = [Infinity, Infinity];
  for (let round = 0; round < 25; round++)
    for (const [side, work] of ways.entries())
      best[side] = Math.min(best[side], await time(work, 64 + Math.ceil(sampleNs / best[side]), isAsync));
  return best;
}

function throughRoute(make: (take: (data: unknown) => unknown) => RequestHandler<Record<string, string>>): Work {
  const headers = { 'content-type': 'application/json', 'content-length': '40' };
  const requests = varied((n) => ({
    method: 'PUT',
    readableDidRead: true,
    headers,
    params: { id: `${n}` },
    body: { name: `Range ${n}`, low: n, high: 99 },
  }));
  let data: unknown;
  const res = {} as never;
  // As `res.json()` does, it gives the response back.
  const route = make((taken) => {
    data = taken;
    return res;
  });
  return (index) => {
    route(requests[index], res, assert.ifError);
    return data;
  };
}

async function main(): Promise<void> {
  const options = { whitelist: true, transform: true } as const;
  const pipes: PipeTransform[] = [new TypedRequestPipe(options), new ValidationPipe(options)];
  const gains: number[] = [];
  const waysFor = ({ metadata, inputs }: (typeof DTOS)[number]): [Work, Work] =>
    pipes.map(
      (pipe): Work =>
        (index) =>
          pipe.transform(inputs[index], metadata),
    ) as [Work, Work];
  // The code that all classes share has seen them all, as in an app.
  for (const dto of DTOS) for (const work of waysFor(dto)) await time(work, 256, true);
  for (const dto of DTOS) {
    const [ours, peer] = await compare(waysFor(dto), 4e6);
    gains.push(peer / ours);
  }

  const sales = varied((n) => ({
    reference: `SALE-${n}`,
    total: n * 1.5,
    payment: n % 2 ? { kind: 'card', number: `4242 ${n}`, months: 3 } : { kind: 'cash' },
  }));
  const pairs = {
    'A tagged union, against `z.compile`': await compare(
      [(index) => safeParseSync(Sale, sales[index]).data, (index) => sale.safeParse(sales[index]).data],
      20e6,
    ),
    'A route with `@FromParam` and a hook, against a bare middleware with `z.compile`': await compare(
      [
        throughRoute((take) => handle(Range, take)),
        throughRoute(
          (take) =>
            ({ body, params }) =>
              take(range.safeParse({ id: params.id, name: body.name, low: body.low, high: body.high }).data),
        ),
      ],
      20e6,
    ),
  };
  console.log(JSON.stringify({ pairs, gains }));
}

void main();
