import { expectTypeOf } from 'expect-type';
import express, { type Request, type RequestHandler, type Response } from 'express';
import multer from 'multer';
import {
  errorHandler,
  Field,
  handle,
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
