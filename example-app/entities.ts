import { columnCast } from 'typed-requests';
import {
  Column,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type ValueTransformer,
} from 'typeorm';
import { PostStatus, Seo, Tag } from './values.js';

const statusColumn: ValueTransformer = {
  to: (status?: PostStatus) => status?.value,
  from: (value: string) => PostStatus.from(value),
};

const tagsColumn: ValueTransformer = {
  to: (tags?: Tag[]) => tags?.map(({ name }) => name),
  from: (names: string[]) => names.map((name) => Tag.from({ name })),
};

@Entity('authors')
export class Author {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
}

@Entity('posts')
export class Post {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') title!: string;
  @Column('text', { transformer: statusColumn }) status!: PostStatus;
  @Column('text') body!: string;
  /** `2026-01-15`. As text it is the same day in every time zone. */
  @Column('text') date!: string;
  @Column('text', { nullable: true }) authorId!: string | null;
  @ManyToOne(() => Author, { eager: true }) @JoinColumn({ name: 'authorId' }) author!: Author | null;
  @Column('simple-json', { transformer: tagsColumn }) tags!: Tag[];
  @Column('text', { nullable: true, transformer: columnCast(Seo, { nullable: true }) }) seo!: Seo | null;
  @Column('text', { nullable: true }) coverType!: string | null;
  @Column('blob', { nullable: true, select: false }) cover!: Uint8Array | null;

  get color(): string {
    return this.status.color();
  }

  get coverUrl(): string | null {
    return this.coverType && `/posts/${this.id}/cover`;
  }
}
