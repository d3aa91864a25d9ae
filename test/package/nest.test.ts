import { expect, test } from 'vitest';
import { folder, tsconfig } from '../support/projects';
import { pack } from './install';

const MAIN = `
  import 'reflect-metadata';
  import { Body, Controller, Get, Module, Param, Patch, Post, Query, ValidationPipe, type PipeTransform } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { ApiProperty, ApiPropertyOptional, IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
  import { Type } from 'class-transformer';
  import { IsBoolean, IsEmail, IsInt, IsOptional, IsString, ValidateNested } from 'class-validator';
  import { TypedRequestPipe } from 'typed-requests/nest';

  class Address {
    @ApiProperty() @IsString() city!: string;
  }
  class CreateUser {
    @ApiProperty() @IsEmail() email!: string;
    @ApiProperty() @IsBoolean() active!: boolean;
    @ApiPropertyOptional() @IsOptional() @ValidateNested() @Type(() => Address) address?: Address;
  }
  class Page {
    @ApiPropertyOptional() @Type(() => Number) @IsInt() page: number = 1;
  }
  class UpdateUser extends PartialType(OmitType(CreateUser, ['email'])) {}
  class Search extends IntersectionType(PickType(CreateUser, ['email']), PartialType(Page)) {}

  @Controller()
  class Routes {
    @Post() create(@Body() user: CreateUser) { return user; }
    @Patch(':id') update(@Param('id') id: number, @Body() user: UpdateUser) { return { id, user }; }
    @Get() search(@Query() search: Search) { return search; }
  }
  @Module({ controllers: [Routes] })
  class AppModule {}

  const REQUESTS: [string, string, object?][] = [
    ['POST', '/', { email: 'a@example.com', active: true, address: { city: 'Oslo', more: 1 } }],
    ['PATCH', '/7', { email: 'a@example.com' }],
    ['GET', '/?email=a@example.com&page=2'],
    ['GET', '/?email=a@example.com'],
    ['POST', '/', { email: 'a@example.com' }],
    ['PATCH', '/7', { address: { city: 1 } }],
    ['GET', '/?email=nope'],
  ];

  async function answersWith(pipe: PipeTransform) {
    const app = await NestFactory.create(AppModule, { logger: false });
    await app.useGlobalPipes(pipe).listen(0, '127.0.0.1');
    const answers = [];
    for (const [method, path, body] of REQUESTS) {
      const headers = { 'Content-Type': 'application/json', Connection: 'close' };
      const response = await fetch((await app.getUrl()) + path, { method, headers, body: JSON.stringify(body) });
      answers.push({ status: response.status, body: await response.json() });
    }
    await app.close();
    return answers;
  }

  const options = { transform: true, whitelist: true } as const;
  console.log(JSON.stringify([await answersWith(new ValidationPipe(options)), await answersWith(new TypedRequestPipe(options))]));`;

const PACKAGES = [
  '@nestjs/common@12.7.2',
  '@nestjs/core@12.7.0',
  '@nestjs/platform-express@12.6.3',
  '@nestjs/swagger@12.1.3',
  'class-validator@0.15.1',
  'class-transformer@0.5.1',
  'typescript@5.9.3',
  '@types/express@5.0.6',
  '@types/node@20.19.43',
];

test("a compiled Nest application with Swagger's classes answers alike with either pipe", () => {
  const { must } = folder({
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }),
    'main.ts': MAIN,
  });
  must('npm', 'install', '--prefer-offline', '--ignore-scripts', pack(), ...PACKAGES);
  must('node', 'node_modules/typescript/bin/tsc');
  const [theirs, ours] = JSON.parse(must('node', 'main.js'));

  expect(theirs.map(({ status }) => status)).toEqual([201, 200, 200, 200, 400, 400, 400]);
  expect(ours.slice(0, 4)).toEqual(theirs.slice(0, 4));
  expect(ours.slice(4).map(({ status, body }) => [status, ...Object.keys(body.errors)])).toEqual([
    [422, 'active'],
    [422, 'address.city'],
    [422, 'email'],
  ]);
});
