import { expectTypeOf } from 'expect-type';
import express, { type Request, type RequestHandler, type Response } from 'express';
import multer from 'multer';
import {
  Data,
  errorHandler,
  Field,
  handle,
  type Int,
  type Options,
  t,
  typedRequests,
  validateBody,
  validateParams,
  validateQuery,
} from 'typed-requests';

declare global {
  namespace Express {
    interface Request {
      tenant: string;
    }
  }
}

class Post {
  @Field(String) title!: string;
}
class Page {
  @Field(t.int) page!: number;
}
class Id {
  @Field(t.int) id!: number;
}

const app = express();
const auth: RequestHandler = (_req, _res, next) => next();

app.use(typedRequests(), validateBody(Post), validateQuery(Page), errorHandler());
express.Router().use('/posts', validateBody(Post));

app.put(
  '/posts/:id',
  handle(Post, (post, req) => {
    expectTypeOf(post).toEqualTypeOf<Post>();
    expectTypeOf(req.params.id).toEqualTypeOf<string>();
    expectTypeOf(req.tenant).toEqualTypeOf<string>();
  }),
);

app.put('/posts/:id', validateBody(Post), validateQuery(Page), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Post>();
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
  expectTypeOf(req.params.id).toEqualTypeOf<string>();
  expectTypeOf(req.tenant).toEqualTypeOf<string>();
  // @ts-expect-error the route has no such parameter
  req.params.slug;
});

app.get('/posts/:id', validateParams(Id), (req) => {
  expectTypeOf(req.params.id).toEqualTypeOf<number>();
});

app.post('/posts/:id', auth, validateBody(Post), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Post>();
});
app.get('/posts/:id', auth, validateQuery(Page), (req) => {
  expectTypeOf(req.query.page).toEqualTypeOf<number>();
});
app.get('/posts/:id', auth, validateParams(Id), (req) => {
  expectTypeOf(req.params.id).toEqualTypeOf<number>();
});

app.post(
  '/posts/:id',
  auth,
  multer().none(),
  handle(Post, (post, req) => {
    expectTypeOf(post).toEqualTypeOf<Post>();
    expectTypeOf(req.params.id).toExtend<string | string[] | undefined>();
  }),
);

app.put(
  '/posts/:id',
  validateParams(Id),
  validateQuery(Page),
  handle(Post, (_post, req) => expectTypeOf(req.params.id).toEqualTypeOf<number>()),
);

interface SignedIn extends Request<{ id: string }> {
  user: { name: string };
}

app.put(
  '/posts/:id',
  handle(Post, (_post, req: SignedIn, res: Response<string, { theme: string }>) =>
    res.send(req.user.name + res.locals.theme),
  ),
);

class AuthorView extends Data {
  @Field(String) name!: string;
}
class PostView extends Data {
  @Field(t.int) id!: Int;
  @Field(t.literal('draft', 'live')) status!: 'draft' | 'live';
  @Field(Date, { nullable: true }) at!: Date | null;
  @Field([AuthorView]) authors!: AuthorView[];
  @Field(String, { optional: true }) note?: string;

  get path() {
    return `/posts/${this.id}`;
  }
  isLive() {
    return this.status === 'live';
  }
}
declare class FrozenView {
  readonly id: number;
  readonly name: string;
}
declare class TreeView {
  id: number;
  children: TreeView[];
}
declare class PostEntity {
  id: number;
  status: 'draft';
  at: Date;
  authors: readonly { name: string; passwordHash: string }[];
  secret: string;
  save(): Promise<void>;
}
declare const entity: PostEntity;
declare const options: Options;

handle(Post, () => entity, { returns: PostView, status: 201, trim: true });
handle(Post, async () => entity, { returns: PostView });
handle(Post, () => PostView.from(entity), { returns: PostView });
handle(Post, () => ({ id: 1, status: 'live', at: null, authors: [] }), { returns: PostView });
handle(Post, async (post) => ({ ...entity, status: 'live', note: post.title, more: 1 }), { returns: PostView });
handle(Post, async (post, _req, res) => (post.title ? entity : res.sendStatus(404)), { returns: PostView });
handle(Post, (post, _req, _res, next) => (post.title ? entity : next()), { returns: PostView });
handle(() => ({ id: 1, children: [{ id: 2, children: [], more: 1 }] }), { returns: TreeView });
handle(Post, () => null, { returns: t.nullable(PostView) });
handle(Post, () => ({ total: 1, rows: [entity] }), { returns: t.object({ total: t.int, rows: [PostView] }) });
handle(Post, () => ({ a: entity }), { returns: t.record(PostView) });
handle(Post, () => new Map([['a', entity]]), { returns: t.map(() => PostView) });
handle(Post, () => [1, entity], { returns: t.tuple(t.int, PostView) });
handle(Post, () => 'anything', { status: 204 });
handle(Post, () => 'anything', options);
handle<Post, { id: string }>(Post, (_post, req) => req.params.id);
validateBody(Post, { openapi: { summary: 'A post' } });

// @ts-expect-error a field is missing
handle(Post, () => ({ id: 1, status: 'live', at: null }), { returns: PostView });
// @ts-expect-error a field has another type
handle(Post, async () => ({ ...entity, id: '1' }), { returns: PostView });
// @ts-expect-error text is no date
handle(Post, () => ({ ...entity, at: '2025-01-01' }), { returns: PostView });
// @ts-expect-error no such status
handle(Post, () => ({ ...entity, status: 'gone' }), { returns: PostView });
// @ts-expect-error a nested field is missing
handle(Post, () => ({ ...entity, authors: [{}] }), { returns: PostView });
// @ts-expect-error the type is not nullable
handle(Post, async (post) => (post.title ? entity : null), { returns: PostView });
// @ts-expect-error a list is not one post
handle(Post, () => [entity], { returns: PostView });
// @ts-expect-error one post is not a list
handle(() => entity, { returns: [PostView] });
// @ts-expect-error a class whose fields are all readonly needs them all
handle(() => ({ id: 1 }), { returns: FrozenView });
// @ts-expect-error a record's values are checked
handle(() => ({ a: 1 }), { returns: t.record(PostView) });
// @ts-expect-error only handle answers
validateBody(Post, { returns: PostView });
// @ts-expect-error the handler is missing
handle(Post);

app.get(
  '/posts',
  handle(async () => [entity], { returns: [PostView], openapi: { summary: 'All posts' } }),
);
app.get(
  '/posts/:id',
  validateParams(Id),
  handle(
    (req, res) => {
      expectTypeOf(req.params.id).toEqualTypeOf<number>();
      expectTypeOf(res).toEqualTypeOf<Response>();
      return entity;
    },
    { returns: PostView },
  ),
);
app.get(
  '/me',
  handle((req: SignedIn) => req.user, { returns: AuthorView }),
);

class Mail {
  @Field(t.literal('mail')) kind!: 'mail';
}
class Sms {
  @Field(t.literal('sms')) kind!: 'sms';
}

handle([Post], (posts) => expectTypeOf(posts).toEqualTypeOf<Post[]>());
handle([[t.int]], (rows) => expectTypeOf(rows).toEqualTypeOf<Int[][]>());
handle(t.union(Mail, Sms), (message) => expectTypeOf(message).toEqualTypeOf<Mail | Sms>());
handle(t.record(Post), (posts) => expectTypeOf(posts).toEqualTypeOf<Record<string, Post>>());
handle(t.optional(Post), (post) => expectTypeOf(post).toEqualTypeOf<Post | undefined>());
handle(String, (text) => expectTypeOf(text).toEqualTypeOf<string>());
handle(
  () => Post,
  (post) => expectTypeOf(post).toEqualTypeOf<Post>(),
);
handle([Post], (posts) => posts.map(({ title }) => ({ name: title })), { returns: [AuthorView] });
// @ts-expect-error a list is not one post
handle([Post], (_post: Post) => {});
// @ts-expect-error this is no type
handle(7, () => {});

app.post('/posts/:id', validateBody([Post]), (req) => {
  expectTypeOf(req.body).toEqualTypeOf<Post[]>();
  expectTypeOf(req.params.id).toEqualTypeOf<string>();
});
app.get('/messages', validateQuery(t.union(Mail, Sms)), (req) => {
  expectTypeOf(req.query.kind).toEqualTypeOf<'mail' | 'sms'>();
});

export function helperOfAnApp<T extends object>(target: new () => T, use: (data: T) => void) {
  app.post('/', validateBody(target), (req) => use(req.body));
  return [validateBody<T>(target), handle(target, use), handle<T>(target, use), handle(target, (data) => use(data))];
}

export function helperOverClasses<C extends new () => object>(target: C, use: (data: object) => void) {
  return handle(target, (data) => use(data));
}
