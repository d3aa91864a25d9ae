import {
  Between,
  type Day,
  Exists,
  FromParam,
  Image,
  type Int,
  Load,
  Max,
  Mimes,
  Min,
  PartialOf,
  param,
  Rules,
  TypedRequest,
  t,
  Unique,
  type UploadedFile,
} from 'typed-requests';
import { Post, type User } from './entities.js';
import { CurrentUser, userOf } from './sign-in.js';
import type { PostStatus, Seo, Tag } from './values.js';

// sql.js would cut text short at a NUL character.
const NO_NUL = 'not_regex:/\\0/';

@Rules({ title: NO_NUL, body: NO_NUL, 'tags.*.name': 'distinct:ignore_case' })
export class PostRequest extends TypedRequest {
  /**
   * No two posts share a title.
   * @example A first post
   */
  @Unique('posts', 'title', { ignore: param('id') }) @Max(255) title!: string;
  status!: PostStatus;
  /** @example Hello, world. */
  body!: string;
  date!: Day;
  /**
   * An id from `GET /authors`.
   * @example editorial
   */
  @Exists('authors', 'id') authorId!: string | null;
  @Max(10) tags!: Tag[];
  seo!: Seo | null;
  @Image() @Mimes('png', 'jpg', 'webp') @Max(2048) cover?: UploadedFile;
  @CurrentUser() user?: User;

  static labels = { authorId: 'author', 'tags.*.name': 'tag' };
  static messages = {
    'title.unique': 'Another post has this title.',
    not_regex: 'The :attribute field has a NUL character, which cannot be stored.',
    'cover.image': 'That file is not an image.',
    'tags.*.name.distinct': 'A tag is listed twice.',
  };
}

const findPost = (id: number): Promise<Post | null> => Post.findOneBy({ id });
const OwnPost = Load(t.int, findPost, {
  allow: async ({ owner }, req) => !owner || owner === (await userOf(req))?.name,
});

export class ShowPost extends TypedRequest {
  @FromParam('id') @Load(t.int, findPost) post!: Post;
}

export class PostReplacement extends PostRequest {
  @FromParam('id') @OwnPost post!: Post;
}

export class PostPatch extends PartialOf(PostRequest) {
  @FromParam('id') @OwnPost post!: Post;
}

export class PublishPost extends TypedRequest {
  @CurrentUser() user!: User;
  @FromParam('id') @OwnPost post!: Post;
}

export class ShowCover extends TypedRequest {
  @FromParam('id') @Load(t.int, (id) => Post.withCover(id)) post!: { cover: Uint8Array; coverType: string };
}

export class PostFilter extends TypedRequest {
  status?: PostStatus;
  @Min(1) @Max(1_000_000) page: Int = 1;
  @Between(1, 100) perPage: Int = 20;
}

export class PostId extends TypedRequest {
  id!: Int;
}
