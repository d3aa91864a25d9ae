import {
  Between,
  DateFormat,
  Exists,
  Image,
  type Int,
  Max,
  Mimes,
  Min,
  PartialOf,
  param,
  Rules,
  TypedRequest,
  Unique,
  type UploadedFile,
} from 'typed-requests';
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
  @DateFormat('Y-m-d') date!: Date;
  /**
   * An id from `GET /authors`.
   * @example editorial
   */
  @Exists('authors', 'id') authorId!: string | null;
  @Max(10) tags!: Tag[];
  seo!: Seo | null;
  @Image() @Mimes('png', 'jpg', 'webp') @Max(2048) cover?: UploadedFile;

  static labels = { authorId: 'author', 'tags.*.name': 'tag' };
  static messages = {
    'title.unique': 'Another post has this title.',
    not_regex: 'The :attribute field has a NUL character, which cannot be stored.',
    'cover.image': 'That file is not an image.',
    'tags.*.name.distinct': 'A tag is listed twice.',
  };
}

export class PostPatch extends PartialOf(PostRequest) {}

export class PostFilter extends TypedRequest {
  status?: PostStatus;
  @Min(1) @Max(1_000_000) page: Int = 1;
  @Between(1, 100) perPage: Int = 20;
}

export class PostId extends TypedRequest {
  id!: Int;
}
