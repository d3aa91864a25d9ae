import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:net';
import {
  BadRequestException,
  Body,
  Catch,
  Controller,
  Get,
  HttpException,
  Module,
  ParseBoolPipe,
  ParseIntPipe,
  Post,
  Query,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, RpcException, Transport } from '@nestjs/microservices';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Expose, Type } from 'class-transformer';
import {
  ValidationError as FieldError,
  IsDefined,
  IsEmail,
  IsInt,
  IsString,
  Min,
  MinLength,
  ValidateNested,
} from 'class-validator';
import { firstValueFrom, throwError } from 'rxjs';
import { Field, Max, TypedRequest, t } from 'typed-requests';
import { TypedRequestPipe } from 'typed-requests/nest';
import { expect, onTestFinished, test } from 'vitest';
import { start } from './start';

class Line {
  @Expose() @Min(1) @IsInt() count!: number;
}
class Order {
  @Expose() @IsDefined() @MinLength(9) @IsEmail() email!: string;
  @Expose() @MinLength(2, { each: true }) tags!: string[];
  @Expose() @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  @Expose() note?: string;
}
const order = { email: 'nina@example.com', tags: ['ab'], lines: [{ count: 1 }] };

class Secret extends Order {
  @IsString() role = 'guest';
}

@Controller()
class Routes {
  @Post('orders') create(@Body() body: Order) {
    return body;
  }
  @Post('secrets') secret(@Body() body: Secret) {
    return body;
  }
  @Post('parts') parts(@Body('n', ParseIntPipe) n: number, @Body('on', ParseBoolPipe) on: boolean) {
    return { n, on };
  }
  @MessagePattern('orders') message(@Payload() body: Order) {
    return body;
  }
}

const shown = (errors) =>
  errors.map((error) => ({ ...error, isError: error instanceof FieldError, children: shown(error.children) }));
const exceptionFactory = async (errors) => new BadRequestException({ errors: shown(errors) });

async function both(options, send) {
  const answers: any[] = [];
  for (const Pipe of [ValidationPipe, TypedRequestPipe]) {
    const app = await start(new Pipe({ transform: true, whitelist: true, exceptionFactory, ...options }), {
      controllers: [Routes],
    });
    const { status, body } = await send(app);
    await app.close();
    answers.push({ status, body });
  }
  expect(answers[1]).toEqual(answers[0]);
  return answers[0];
}

const post =
  (body, path = '/orders') =>
  (app) =>
    app.post(path).send(body);

test('whitelist strips what only class-transformer knows', async () => {
  expect((await both({}, post({ ...order, note: 'a' }))).body).toEqual(order);
});

test('exceptionFactory gets the errors in the form of class-validator', async () => {
  const { body } = await both({}, post({ email: 'a', tags: ['a', 'b'], lines: [{ count: 1 }, { count: 0 }] }));
  expect(body.errors.map(({ property }) => property)).toEqual(['email', 'tags', 'lines']);
  const { body: bare } = await both({ validationError: { value: false } }, post({ ...order, email: 'a' }));
  expect(bare.errors[0]).not.toHaveProperty('value');
});

test('stopAtFirstError gives the error of the lowest decorator', async () => {
  const { body } = await both({ stopAtFirstError: true }, post({ ...order, email: 'a' }));
  expect(Object.keys(body.errors[0].constraints)).toEqual(['isEmail']);
});

test('skipMissingProperties spares all but @IsDefined', async () => {
  const options = { skipMissingProperties: true, stopAtFirstError: true };
  const sparse = { email: order.email, tags: null, lines: [{}] };
  expect((await both(options, post(sparse))).body).toEqual(sparse);
  expect((await both(options, post({}))).status).toBe(400);
  expect((await both(options, post({ ...sparse, tags: ['a'] }))).status).toBe(400);
});

test('excludeExtraneousValues reads only what is exposed', async () => {
  const options = { whitelist: false, transformOptions: { excludeExtraneousValues: true } };
  const { body } = await both(options, post({ ...order, note: 'a', role: 'admin', more: 1 }, '/secrets'));
  expect(body).toEqual({ ...order, note: 'a', role: 'guest' });
});

test("a form's value reaches the parameter's own pipe", async () => {
  const { body } = await both({}, (app) => app.post('/parts').type('form').send('n=5&on=true'));
  expect(body).toEqual({ n: 5, on: true });
});

@Catch(HttpException)
class AsRpcError {
  catch(error) {
    return throwError(() => ({ status: error.getStatus(), name: error.name }));
  }
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as any;
  await once(server.close(), 'close');
  return port;
}

test.each([
  ['nothing', {}, [], { status: 'error', message: 'Internal server error' }],
  ['a filter', { errorHttpStatusCode: 400 }, [new AsRpcError()], { status: 400, name: 'BadRequestException' }],
  [
    'an exceptionFactory',
    { exceptionFactory: (errors) => new RpcException(errors[0].constraints) },
    [],
    { isEmail: 'email must be an email' },
  ],
])('a microservice with %s refuses a message as with ValidationPipe', async (_, options, filters, refusal) => {
  @Module({ controllers: [Routes] })
  class Service {}
  for (const Pipe of [ValidationPipe, TypedRequestPipe]) {
    const transport = { transport: Transport.TCP, options: { host: '127.0.0.1', port: await freePort() } } as const;
    const service = await NestFactory.createMicroservice(Service, { ...transport, logger: false });
    service.useGlobalPipes(new Pipe({ transform: true, whitelist: true, ...options })).useGlobalFilters(...filters);
    await service.listen();
    const client = ClientProxyFactory.create(transport);
    onTestFinished(() => service.close());
    onTestFinished(() => client.close());
    const send = (message) => firstValueFrom(client.send('orders', message));
    expect(await send({ ...order, more: 1 })).toEqual(order);
    await expect(send({ ...order, email: 'no address' })).rejects.toMatchObject(refusal);
  }
});

test('@nestjs/swagger shows a class that is given as the schema of its parameter', async () => {
  class Topic extends TypedRequest {
    @Max(9) @Field(String) name!: string;
    @Field(t.tuple(t.int, String), { optional: true }) rank?: [number, string];
    @Field(() => Topic, { nullable: true }) parent!: Topic | null;
  }
  class Paging extends TypedRequest {
    @Field(t.int) page = 1;
  }
  @Controller()
  class Topics {
    @Post() create(@Body({ schema: Topic }) topic: Topic) {
      return topic;
    }
    @Get() list(@Query({ schema: Paging }) paging: Paging) {
      return paging;
    }
  }
  @Module({ controllers: [Topics] })
  class App {}
  const app = await NestFactory.create(App, { logger: false });
  const document: any = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  await app.close();
  const { post: create, get: list } = document.paths['/'];
  const { properties } = create.requestBody.content['application/json'].schema;
  expect(properties.name).toMatchObject({ type: 'string', maxLength: 9 });
  expect(document.components.schemas.Topic.properties.parent.anyOf[0]).toEqual({ $ref: '#/components/schemas/Topic' });
  expect(list.parameters).toMatchObject([{ name: 'page', in: 'query', schema: { type: 'integer' } }]);
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});
