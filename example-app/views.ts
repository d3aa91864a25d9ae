import { Data, type Int } from 'typed-requests';
import type { PostStatus, Seo, Tag } from './values.js';

export class AuthorView extends Data {
  id!: string;
  name!: string;
}

export class PostView extends Data {
  id!: Int;
  title!: string;
  status!: PostStatus;
  /** The colour of the status badge. */
  color!: string;
  body!: string;
  /** @example 2026-01-15 */
  date!: string;
  authorId!: string | null;
  author!: AuthorView | null;
  tags!: Tag[];
  seo!: Seo | null;
  coverUrl!: string | null;
}
