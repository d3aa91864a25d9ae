import { columnCast, type Day } from 'typed-requests';
import {
  BaseEntity,
  Column,
  Entity,
  IsNull,
  JoinColumn,
  ManyToOne,
  Not,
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
export class Author extends BaseEntity {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
}

@Entity('users')
export class User extends BaseEntity {
  @PrimaryColumn('text') name!: string;
  @Column('text') salt!: string;
  @Column('text') passwordHash!: string;
}

@Entity('sessions')
export class Session extends BaseEntity {
  @PrimaryColumn('text') tokenHash!: string;
  @ManyToOne(() => User, { eager: true }) @JoinColumn({ name: 'userName' }) user!: User;
}

@Entity('posts')
export class Post extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Column('text') title!: string;
  @Column('text', { transformer: statusColumn }) status!: PostStatus;
  @Column('text') body!: string;
  @Column('text') date!: Day;
  /** Who was signed in when it was created. Anyone may change a post that has no owner. */
  @Column('text', { nullable: true }) owner!: string | null;
  @Column('text', { nullable: true }) authorId!: string | null;
  @ManyToOne(() => Author, { eager: true }) @JoinColumn({ name: 'authorId' }) author!: Author | null;
  @Column('simple-json', { transformer: tagsColumn }) tags!: Tag[];
  @Column('text', { nullable: true, transformer: columnCast(Seo, { nullable: true }) }) seo!: Seo | null;
  @Column('text', { nullable: true }) coverType!: string | null;
  @Column('blob', { nullable: true, select: false }) cover!: Uint8Array | null;

  static withCover(id: number): Promise<Post | null> {
    const select = { id: true, cover: true, coverType: true };
    return Post.findOne({ where: { id, coverType: Not(IsNull()) }, select, loadEagerRelations: false });
  }
}
