import 'reflect-metadata';
import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  Injectable,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  UploadedFile,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { FileInterceptor } from '@nestjs/platform-express';
import { Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsEmail,
  IsInt,
  IsOptional,
  IsString,
  Min,
  Validate,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { TypedRequestPipe } from 'typed-requests/nest';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { start } from './start';

@Injectable()
class Users {
  async has(email: string) {
    return email === 'taken@example.com';
  }
}

@Injectable()
@ValidatorConstraint({ name: 'free', async: true })
class IsFree {
  constructor(private readonly users: Users) {}

  async validate(email: string) {
    return !(await this.users.has(email));
  }
}

class Address {
  @IsString() city!: string;
}
class CreateUser {
  @Transform(({ value }) => value?.toLowerCase?.()) @IsEmail() @Validate(IsFree) email!: string;
  @IsBoolean() active!: boolean;
  @IsOptional() @ValidateNested({ each: true }) @Type(() => Address) addresses?: Address[];
}
class Page {
  @Type(() => Number) @IsInt() @Min(1) page: number = 1;
}
class UpdateUser extends PartialType(CreateUser) {}
class UpdateUserWithoutNull extends PartialType(CreateUser, { skipNullProperties: false }) {}
class Search extends IntersectionType(PickType(CreateUser, ['email']), Page) {}
class Anonymous extends OmitType(CreateUser, ['email']) {}
class UserId {
  @Type(() => Number) @IsInt() id!: number;
}
class User {
  constructor(readonly id: string) {}
}

const Tenant = createParamDecorator(() => ({ city: 7 }));
const shown = (value) => ({ value, type: value?.constructor.name });

@Controller()
class Routes {
  @Post('users') create(@Body() user: CreateUser) {
    return shown(user);
  }
  @Patch('users') update(@Body() user: UpdateUser) {
    return shown(user);
  }
  @Patch('strict') strict(@Body() user: UpdateUserWithoutNull) {
    return shown(user);
  }
  @Post('anonymous') anonymous(@Body() user: Anonymous) {
    return shown(user);
  }
  @Get('search') search(@Query() search: Search) {
    return shown(search);
  }
  @Get('users/:id') find(@Param() id: UserId) {
    return shown(id);
  }
  @Get('numbers/:id') number(@Param('id') id: number) {
    return shown(id);
  }
  @Get('parsed/:id') parsed(@Param('id', ParseIntPipe) id: number) {
    return shown(id);
  }
  @Get('entities/:id') entity(@Param('id', { transform: (id) => new User(id) }) user: User) {
    return shown(user);
  }
  @Get('primitives') primitives(
    @Query('q') q?: string,
    @Query('on') on?: boolean,
    @Query('n', new DefaultValuePipe(5)) n?: number,
  ) {
    return [q, on, n].map(shown);
  }
  @Post('part') part(@Body('address') address: Address, @Body('note') note?: string) {
    return [address, note].map(shown);
  }
  @Post('loose') loose(@Body() body: { a: string }, @Body('list') list: string[], @Tenant() tenant: Address) {
    return [body, list, tenant];
  }
  @Post('upload') @UseInterceptors(FileInterceptor('file')) upload(@Body() page: Page, @UploadedFile() file) {
    return [shown(page), file.size];
  }
}

const user = { email: 'Nina@example.com', active: true };
const post = (path, body?) => (app) => app.post(path).send(body);
const patch = (path, body) => (app) => app.patch(path).send(body);
const get = (path) => (app) => app.get(path);

describe.each([
  [{ transform: true, whitelist: true }],
  [{ transform: true, whitelist: true, forbidNonWhitelisted: true }],
  [{ transform: true, whitelist: false }],
])('ValidationPipe and TypedRequestPipe with %j', (options: any) => {
  let apps: any[];
  beforeAll(async () => {
    const metadata = { controllers: [Routes], providers: [Users, IsFree] };
    apps = [await start(new ValidationPipe(options), metadata), await start(new TypedRequestPipe(options), metadata)];
  });
  afterAll(() => Promise.all(apps.map((app) => app.close())));

  async function answers(send) {
    const responses: any[] = [];
    for (const app of apps) {
      app.useOwnContainer();
      const { status, body } = await send(app);
      responses.push({ status, body });
    }
    return responses;
  }

  test.each([
    ['a body', post('/users', { ...user, addresses: [{ city: 'Oslo' }] })],
    ['an empty PATCH', patch('/users', {})],
    ['a PATCH with null', patch('/users', { active: null })],
    ['an empty PATCH that takes no null', patch('/strict', {})],
    ['OmitType', post('/anonymous', { active: false })],
    ['a query', get('/search?email=a@example.com&page=2')],
    ['a default', get('/search?email=a@example.com')],
    ['params', get('/users/7')],
    ['a number', get('/numbers/7.5')],
    ['a number before ParseIntPipe', get('/parsed/7')],
    ['an id that a later pipe makes an entity', get('/entities/u1')],
    ['primitives', get('/primitives?q=+a&on=true&n=0')],
    ['a blank and a false', get('/primitives?q=&on=false')],
    ['absent primitives', get('/primitives')],
    ['keys of a body', post('/part', { address: { city: 'Oslo' }, note: 'a', other: 1 })],
    ['an interface, a list and a custom decorator', post('/loose', { a: 1, list: [2] })],
    ['a multipart form', (app) => app.post('/upload').field('page', '2').attach('file', Buffer.from('abc'), 'a.txt')],
  ])('both take %s, and give the same values', async (_, send) => {
    const [theirs, ours] = await answers(send);
    expect(theirs.status).toBeLessThan(300);
    expect(ours).toEqual(theirs);
  });

  test.each([
    [['email', 'active'], post('/users')],
    [['active'], post('/users', { email: user.email })],
    [['email'], post('/users', { ...user, email: 'TAKEN@example.com' })],
    [['addresses.0.city'], post('/users', { ...user, addresses: [{ city: 1 }] })],
    [[''], post('/users', [user])],
    [['email'], patch('/users', { email: 'nope' })],
    [['active'], patch('/strict', { active: null })],
    [['page'], get('/search?email=a@example.com&page=0')],
    [['id'], get('/users/x')],
    [['id'], get('/parsed/x')],
    [['address.city'], post('/part', {})],
  ])('both refuse %j, case %#', async (paths, send) => {
    const [theirs, ours] = await answers(send);
    expect([theirs.status, ours.status]).toEqual([400, 422]);
    expect(Object.keys(ours.body.errors)).toEqual(paths);
  });

  test('both treat unknown keys alike', async () => {
    const [theirs, ours] = await answers(post('/users', { ...user, admin: true, addresses: [{ city: 'a', zip: 1 }] }));
    if (options.forbidNonWhitelisted) expect([theirs.status, ours.status]).toEqual([400, 422]);
    else expect(ours).toEqual(theirs);
  });

  test.each([
    ['id', get('/numbers/x')],
    ['on', get('/primitives?on=banana')],
    ['q', get('/primitives?q=a&q=b')],
    ['note', post('/part', { address: { city: 'Oslo' }, note: { a: 1 } })],
  ])('only ours refuses a primitive %s of the wrong type', async (path, send) => {
    const [theirs, ours] = await answers(send);
    expect(theirs.status).toBeLessThan(300);
    expect([ours.status, Object.keys(ours.body.errors)]).toEqual([422, [path]]);
  });
});
