import { Router } from 'express';
import multer from 'multer';
import { handle, reply, ValidationError, validateParams } from 'typed-requests';
import { Post } from './entities.js';
import {
  PostFilter,
  PostId,
  PostPatch,
  PostReplacement,
  PostRequest,
  PublishPost,
  ShowCover,
  ShowPost,
} from './requests.js';
import { PostStatus } from './values.js';
import { Conflict, PostView } from './views.js';

const withCover = multer({ limits: { fileSize: 8 * 1024 * 1024, fields: 100 } }).single('cover');

/** Only what the request holds, so a PATCH changes only what was sent. */
function columnsOf({ cover, user: _user, ...rest }: Partial<PostRequest>): Partial<Post> {
  return { ...rest, ...(cover && { cover: cover.buffer, coverType: cover.mimetype }) };
}

/** Two requests can both pass `@Unique` before either is saved. The index then stops the second. */
function explainDuplicate(error: Error): never {
  if (!error.message.includes('UNIQUE constraint failed: posts.title')) throw error;
  throw ValidationError.withMessages({ title: PostRequest.messages['title.unique'] });
}

function list({ status, page, perPage }: PostFilter): Promise<Post[]> {
  const query = Post.createQueryBuilder('post').leftJoinAndSelect('post.author', 'author');
  if (status) query.where('post.status = :status', { status: status.value });
  return query
    .orderBy({ 'post.date': 'DESC', 'post.id': 'DESC' })
    .offset((page - 1) * perPage)
    .limit(perPage)
    .getMany();
}

async function create(post: PostRequest): Promise<Post> {
  const { identifiers } = await Post.insert({ ...columnsOf(post), owner: post.user?.name }).catch(explainDuplicate);
  return Post.findOneByOrFail({ id: identifiers[0].id });
}

async function edit({ post, ...changes }: PostPatch): Promise<Post> {
  const columns = columnsOf(changes);
  if (Object.keys(columns).length > 0) await Post.update(post.id, columns).catch(explainDuplicate);
  await post.reload();
  return post;
}

async function publish({ post }: PublishPost) {
  if (post.status !== PostStatus.Draft) return reply(409, { reason: 'not-a-draft' });
  return Object.assign(post, { status: PostStatus.Published }).save();
}

const view = (summary: string) => ({ returns: PostView, openapi: { summary } });
// Clients count on a 422 for an id that is no number. `@Load` alone would answer 404.
const wholeId = validateParams(PostId);

export const postRoutes = (): Router =>
  Router()
    .get('/', handle(PostFilter, list, { returns: [PostView], openapi: { summary: 'List the posts, newest first' } }))
    .post('/', withCover, handle(PostRequest, create, { ...view('Create a post'), status: 201 }))
    .get(
      '/:id',
      wholeId,
      handle(ShowPost, ({ post }) => post, view('Show a post')),
    )
    .put('/:id', wholeId, withCover, handle(PostReplacement, edit, view('Replace a post')))
    .patch('/:id', wholeId, withCover, handle(PostPatch, edit, view('Change some fields of a post')))
    .post('/:id/publish', handle(PublishPost, publish, { ...view('Publish a draft'), responses: { 409: Conflict } }))
    .get(
      '/:id/cover',
      wholeId,
      handle(ShowCover, ({ post }, _req, res) => res.type(post.coverType).send(Buffer.from(post.cover)), {
        openapi: {
          summary: "Download a post's cover",
          responses: { 200: { description: 'The image.', content: { 'image/*': {} } } },
        },
      }),
    );
