import 'reflect-metadata';
import {
  BadRequestException,
  Body,
  Controller,
  Get,
  Param,
  Post,
  UnprocessableEntityException,
  UseInterceptors,
} from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { NoFilesInterceptor } from '@nestjs/platform-express';
import { IsInt, IsString } from 'class-validator';
import { DefinitionError, Exists, Field, FromParam, param, t, Unique, Validate, ValidationError } from 'typed-requests';
import { de } from 'typed-requests/locales';
import { TypedRequestPipe } from 'typed-requests/nest';
import { expect, onTestFinished, test } from 'vitest';
import { classWith, oneField } from '../support/check';
import { start } from './start';

class Order {
  @Field(t.int) itemCount!: number;
  @Field(Boolean) gift!: boolean;
}
const order = { itemCount: 1, gift: true };

const through = (options, value, metatype: any = Order, type: any = 'body', data?): Promise<any> =>
  new TypedRequestPipe(options).transform(value, { type, metatype, data });
const refusal = (...args: Parameters<typeof through>) =>
  through(...args).then(
    () => expect.unreachable(),
    (error) => error,
  );

@Controller()
class Routes {
  @Post() @UseInterceptors(NoFilesInterceptor()) create(@Body() order: Order) {
    return order;
  }
  @Post('list') list(@Body(new TypedRequestPipe({ expectedType: [Order] })) orders: Order[]) {
    return orders;
  }
  @Get('files/*path') file(@Param('path') path: string) {
    return { path };
  }
}

test('works as a provider, and answers as the middleware does', async () => {
  const app = await start(undefined, {
    controllers: [Routes],
    providers: [{ provide: APP_PIPE, useClass: TypedRequestPipe }],
  });
  onTestFinished(app.close);
  const message = 'The gift field is required.';
  await app
    .post('/')
    .send({ itemCount: 1 })
    .expect(422, { message, errors: { gift: [message] } });
  await app.post('/').field('itemCount', '1').field('gift', 'on').expect(201, order);
  await app.get('/files/a/b').expect(200, { path: 'a/b' });
  await app
    .post('/list')
    .send([{ ...order, more: 1 }])
    .expect(201, [order]);
  expect(Object.keys((await app.post('/list').send([order, { gift: true }])).body.errors)).toEqual(['1.itemCount']);
});

test('takes our options, and a class beats them', async () => {
  expect(await through({ absent: 'fill', naming: 'snake_case' }, { item_count: 1 })).toEqual({ ...order, gift: false });
  const Form = classWith({ n: Field(t.int) }, Validate({ unknownKeys: 'strip', from: 'form' }));
  expect(await through({ unknownKeys: 'reject' }, { n: '1', more: 1 }, Form)).toEqual({ n: 1 });
  expect((await refusal({ locales: { de }, locale: 'de' }, {})).message).toMatch(/^Das Feld/);
  await expect(through({}, { a: 'x' }, oneField(String, 'unique:users'))).rejects.toThrow(/needs the option `lookup`/);
});

test("a parameter's name is not renamed", async () => {
  expect(await through({ naming: 'snake_case' }, '9007199254740993', BigInt, 'query', 'userId')).toBe(
    9007199254740993n,
  );
  const error = await refusal({ naming: 'snake_case' }, { gift: true }, Order, 'body', 'myOrder');
  expect(Object.keys(error.getResponse().errors)).toEqual(['myOrder.item_count']);
});

test('a second pipe reads what the client sent', async () => {
  const options = { naming: 'snake_case' };
  expect(await through(options, await through(options, { item_count: 1, gift: true }))).toEqual(order);
  expect(await through({}, await through({}, '7', Number, 'param', 'id'), Number, 'param', 'id')).toBe(7);
});

test("the exception is Nest's own, with the ValidationError as its cause", async () => {
  const error = await refusal({}, {});
  expect(error).toBeInstanceOf(UnprocessableEntityException);
  expect(error.cause).toBeInstanceOf(ValidationError);
  const problem = await refusal({ errorHttpStatusCode: 400, errorFormat: 'problem' }, {});
  expect(problem).toBeInstanceOf(BadRequestException);
  expect(problem.getResponse()).toMatchObject({ status: 400, title: 'Bad Request', errors: error.cause.errors });
  const own = await refusal({ errorHttpStatusCode: 409, errorFormat: ({ issues }) => ({ count: issues.length }) }, {});
  expect([own.getStatus(), own.getResponse()]).toEqual([409, { count: 2 }]);
});

test("ValidationPipe's options have their meaning", async () => {
  class Draft {
    @IsInt({ groups: ['publish'] }) n!: number;
    @IsString({ groups: ['save'] }) title!: string;
  }
  const transformOptions = { enableImplicitConversion: true };
  expect(await through({ transformOptions }, { itemCount: '1', gift: 'false' })).toEqual({ ...order, gift: false });
  expect(await through({ groups: ['save'] }, { title: 'a' }, Draft)).toEqual({ title: 'a' });
  expect((await refusal({ validateCustomDecorators: true }, {}, Order, 'custom')).getStatus()).toBe(422);
  const idle = { skipMissingProperties: false, forbidUnknownValues: true, validationError: { target: false } };
  expect(await through(idle, order)).toEqual(order);
});

test.each([
  [{ transform: false }, /always gets instances/],
  [{ skipNullProperties: true }, /skipNullProperties.*skipMissingProperties/],
  [{ exceptionFactory: () => new Error(), errorFormat: 'problem' }, /exceptionFactory.*errorFormat/],
  [{ disableErrorMessages: true }, /disableErrorMessages.*errorFormat/],
  [{ transformOptions: { groups: ['a'] } }, /One list of groups/],
  [{ transformOptions: { exposeDefaultValues: false } }, /exposeDefaultValues/],
  [{ validationError: { value: true } }, /validationError.value/],
  [{ whitelist: true, unknownKeys: 'keep' }, /disagree/],
  [{ whitelist: false, forbidNonWhitelisted: true }, /disagree/],
  [{ errorFormat: 'grouped' }, /errorFormat/],
  [{ errorHttpStatusCode: 200 }, /400 to 499/],
  [{ precognition: true }, /not given the request/],
  [{ locales: { de } }, /needs the option locale/],
  [{ timeZone: () => 'UTC' }, /must be a string/],
])('%j is refused, with what to do', (options: any, message) => {
  expect(() => new TypedRequestPipe(options)).toThrow(DefinitionError);
  expect(() => new TypedRequestPipe(options)).toThrow(message);
});

test('what needs the request is an error, and is never skipped', async () => {
  const Guarded = Object.assign(oneField(String), { authorize: () => false });
  await expect(through({}, { a: 'x' }, Guarded)).rejects.toThrow(/authorize\(\) cannot run/);
  await expect(through({}, { a: 'x' }, Guarded, 'body', 'inner')).rejects.toThrow(/authorize\(\) cannot run/);
  const Zoned = classWith({ at: Field(Date) }, Validate({ timeZone: () => 'Europe/Oslo' }));
  await expect(through({}, { at: '2025-01-01T10:00' }, Zoned)).rejects.toThrow(/Subject: .*timeZone must be a string/);
  const Sourced = classWith({ id: [FromParam(), Field(t.int, { optional: true })] });
  await expect(through({}, {}, Sourced)).rejects.toThrow(/Subject.id: .*cannot fill/);
});

test.each([
  ['ignore', [Field(String), Unique('posts', 'title', { ignore: param('id') })], /param\(\)/],
  ['where', [Field([String]), Exists('tags', 'id', { where: { blog: param('blog') } })], /param\(\)/],
  ['a file', [Field(t.file, { optional: true })], /@UploadedFile/],
  ['files', [Field([t.file], { optional: true })], /@UploadedFile/],
])('what would get nothing without the request is reported: %s', async (_, a, message) => {
  const error = await refusal({ warnings: 'throw', lookup: async () => [] }, {}, classWith({ a }));
  expect(error).toMatchObject({ code: 'needs-request', message: expect.stringMatching(message) });
});

test('a look-up that needs no request is not reported', async () => {
  const Class = oneField(String, Unique('posts', 'title', { ignore: 1, where: { gone: null } }));
  expect(await through({ warnings: 'throw', lookup: async () => [false] }, { a: 'x' }, Class)).toEqual({ a: 'x' });
});

test("a query's brackets are read where Express has left them", async () => {
  const Search = classWith({ range: Field(t.object({ min: t.int }), { optional: true }), ids: Field([t.int]) });
  const sent = { 'range[min]': '1', 'ids[]': ['2', '3'] };
  expect(await through({}, sent, Search, 'query')).toEqual({ range: { min: 1 }, ids: [2, 3] });
});
