import { type Response, Router } from 'express';
import multer from 'multer';
import { handle, ValidationError, validateParams } from 'typed-requests';
import type { Repository } from 'typeorm';
import type { Post } from './entities.js';
import { PostFilter, PostId, PostPatch, PostRequest } from './requests.js';

const withCover = multer({ limits: { fileSize: 8 * 1024 * 1024, fields: 100 } }).single('cover');

function present({ id, title, status, body, date, authorId, author, tags, seo, coverType }: Post): object {
  const coverUrl = coverType && `/posts/${id}/cover`;
  return {
    id,
    title,
    status,
    color: status.color(),
    body,
    date,
    authorId,
    author,
    tags: tags.map((name) => ({ name })),
    seo,
    coverUrl,
  };
}

/** Only what the request holds, so a PATCH changes only what was sent. */
function columnsOf({ date, tags, cover, ...rest }: PostPatch): Partial<Post> {
  return {
    ...rest,
    ...(date && { date: date.toISOString().slice(0, 10) }),
    ...(tags && { tags: tags.map(({ name }) => name) }),
    ...(cover && { cover: cover.buffer, coverType: cover.mimetype }),
  };
}

/** Two requests can both pass `@Unique` before either is saved. The index then stops the second. */
function explainDuplicate(error: Error): never {
  if (!error.message.includes('UNIQUE constraint failed: posts.title')) throw error;
  throw ValidationError.withMessages({ title: PostRequest.messages['title.unique'] });
}

export function postRoutes(posts: Repository<Post>): Router {
  const notFound = (res: Response): Response => res.status(404).json({ message: 'There is no such post.' });

  async function show(id: number, res: Response): Promise<Response> {
    const post = await posts.findOneBy({ id });
    return post ? res.json(present(post)) : notFound(res);
  }

  async function edit(id: number, changes: PostPatch, res: Response): Promise<Response> {
    const columns = columnsOf(changes);
    if (Object.keys(columns).length > 0) await posts.update(id, columns).catch(explainDuplicate);
    return show(id, res);
  }

  const router = Router();

  router.get(
    '/',
    handle(PostFilter, async ({ status, page, perPage }, _req, res) => {
      const query = posts.createQueryBuilder('post').leftJoinAndSelect('post.author', 'author');
      if (status) query.where('post.status = :status', { status: status.value });
      const found = await query
        .orderBy({ 'post.date': 'DESC', 'post.id': 'DESC' })
        .offset((page - 1) * perPage)
        .limit(perPage)
        .getMany();
      res.json(found.map(present));
    }),
  );

  router.post(
    '/',
    withCover,
    handle(PostRequest, async (post, _req, res) => {
      const { identifiers } = await posts.insert(columnsOf(post)).catch(explainDuplicate);
      await show(identifiers[0].id, res.status(201));
    }),
  );

  router.get('/:id', validateParams(PostId), (req, res) => show(req.params.id, res));
  router.put(
    '/:id',
    validateParams(PostId),
    withCover,
    handle(PostRequest, (post, req, res) => edit(req.params.id, post, res)),
  );
  router.patch(
    '/:id',
    validateParams(PostId),
    withCover,
    handle(PostPatch, (changes, req, res) => edit(req.params.id, changes, res)),
  );

  router.get('/:id/cover', validateParams(PostId), async (req, res) => {
    const post = await posts.findOne({
      where: { id: req.params.id },
      select: { id: true, cover: true, coverType: true },
      loadEagerRelations: false,
    });
    if (!post?.cover || !post.coverType) return notFound(res);
    return res.type(post.coverType).send(Buffer.from(post.cover));
  });

  return router;
}
