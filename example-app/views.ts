import { Computed, Data, type Day, Hidden, type Int } from 'typed-requests';
import type { PostStatus, Seo, Tag } from './values.js';

export class AuthorView extends Data {
  id!: string;
  name!: string;
}

export class PostView extends Data {
  id!: Int;
  title!: string;
  status!: PostStatus;
  body!: string;
  /** @example 2026-01-15 */
  date!: Day;
  authorId!: string | null;
  author!: AuthorView | null;
  tags!: Tag[];
  seo!: Seo | null;
  @Hidden() coverType!: string | null;

  /** The colour of the status badge. */
  @Computed() get color(): string {
    return this.status.color();
  }

  @Computed() get coverUrl(): string | null {
    return this.coverType && `/posts/${this.id}/cover`;
  }
}

export class Token extends Data {
  /** For the header `Authorization: Bearer …`. */
  token!: string;
}

export class Conflict extends Data {
  reason!: 'name-taken' | 'not-a-draft';
}
