import { type Response, Router } from 'express';
import multer from 'multer';
import { handle, ValidationError, validateParams } from 'typed-requests';
import type { Repository } from 'typeorm';
import type { Post } from './entities.js';
import { PostFilter, PostId, PostPatch, PostRequest } from './requests.js';
import { PostView } from './views.js';

const withCover = multer({ limits: { fileSize: 8 * 1024 * 1024, fields: 100 } }).single('cover');

/** Only what the request holds, so a PATCH changes only what was sent. */
function columnsOf({ date, cover, ...rest }: PostPatch): Partial<Post> {
  return {
    ...rest,
    ...(date && { date: date.toISOString().slice(0, 10) }),
    ...(cover && { cover: cover.buffer, coverType: cover.mimetype }),
  };
}

/** Two requests can both pass `@Unique` before either is saved. The index then stops the second. */
function explainDuplicate(error: Error): never {
  if (!error.message.includes('UNIQUE constraint failed: posts.title')) throw error;
  throw ValidationError.withMessages({ title: PostRequest.messages['title.unique'] });
}

const notFound = (res: Response): Response => res.status(404).json({ message: 'There is no such post.' });

/** For the document, which cannot see what a handler sends through `res`. */
const NOT_FOUND = {
  404: {
    description: 'There is no such post.',
    content: {
      'application/json': {
        schema: { type: 'object', properties: { message: { type: 'string' } }, required: ['message'] },
      },
    },
  },
};

const COVER = { description: 'The image.', content: { 'image/*': { schema: { type: 'string', format: 'binary' } } } };

export function postRoutes(posts: Repository<Post>): Router {
  const show = async (id: number, res: Response): Promise<Post | Response> =>
    (await posts.findOneBy({ id })) ?? notFound(res);

  async function edit(id: number, changes: PostPatch, res: Response): Promise<Post | Response> {
    const columns = columnsOf(changes);
    if (Object.keys(columns).length > 0) await posts.update(id, columns).catch(explainDuplicate);
    return show(id, res);
  }

  function list({ status, page, perPage }: PostFilter): Promise<Post[]> {
    const query = posts.createQueryBuilder('post').leftJoinAndSelect('post.author', 'author');
    if (status) query.where('post.status = :status', { status: status.value });
    return query
      .orderBy({ 'post.date': 'DESC', 'post.id': 'DESC' })
      .offset((page - 1) * perPage)
      .limit(perPage)
      .getMany();
  }

  async function create(post: PostRequest): Promise<Post> {
    const { identifiers } = await posts.insert(columnsOf(post)).catch(explainDuplicate);
    return posts.findOneByOrFail({ id: identifiers[0].id });
  }

  const router = Router();

  router.get(
    '/',
    handle(PostFilter, list, { returns: [PostView], openapi: { summary: 'List the posts, newest first' } }),
  );
  router.post(
    '/',
    withCover,
    handle(PostRequest, create, { returns: PostView, status: 201, openapi: { summary: 'Create a post' } }),
  );
  router.get(
    '/:id',
    handle(PostId, ({ id }, _req, res) => show(id, res), {
      from: 'params',
      returns: PostView,
      openapi: { summary: 'Show a post', responses: NOT_FOUND },
    }),
  );
  router.put(
    '/:id',
    validateParams(PostId),
    withCover,
    handle(PostRequest, (post, req, res) => edit(req.params.id, post, res), {
      returns: PostView,
      openapi: { summary: 'Replace a post', responses: NOT_FOUND },
    }),
  );
  router.patch(
    '/:id',
    validateParams(PostId),
    withCover,
    handle(PostPatch, (changes, req, res) => edit(req.params.id, changes, res), {
      returns: PostView,
      openapi: { summary: 'Change some fields of a post', responses: NOT_FOUND },
    }),
  );

  router.get(
    '/:id/cover',
    validateParams(PostId, {
      openapi: { summary: "Download a post's cover", responses: { 200: COVER, ...NOT_FOUND } },
    }),
    async (req, res) => {
      const post = await posts.findOne({
        where: { id: req.params.id },
        select: { id: true, cover: true, coverType: true },
        loadEagerRelations: false,
      });
      if (!post?.cover || !post.coverType) return notFound(res);
      return res.type(post.coverType).send(Buffer.from(post.cover));
    },
  );

  return router;
}
