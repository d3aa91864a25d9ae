import { BackedEnum, Data, Max, Url } from 'typed-requests';

export class PostStatus extends BackedEnum<string> {
  static readonly Draft = new PostStatus('draft');
  static readonly Published = new PostStatus('published');
  static readonly Archived = new PostStatus('archived');

  color(): string {
    if (this === PostStatus.Published) return 'green';
    return this === PostStatus.Draft ? 'amber' : 'grey';
  }
}

export class Tag extends Data {
  /** @example news */
  @Max(30) name!: string;
}

export class Seo extends Data {
  /**
   * Shown by search engines under the title.
   * @example A greeting.
   */
  @Max(160) description!: string;
  @Url('https') canonicalUrl?: string;
  noIndex!: boolean;
}
