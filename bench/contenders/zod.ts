import { z } from 'zod';
import type { Check, Contender } from '../workloads.js';

const text = (min: number, max: number): z.ZodString => z.string().min(min).max(max);
const line = z.object({ sku: text(3, 20), quantity: z.int().min(1).max(999), price: z.number().min(0) });
const counted = (max: number): z.ZodType => z.coerce.number().int().min(1).max(max);

export function withZod(prepare: (schema: z.ZodType<object>) => z.ZodType<object>): Contender {
  const check = (plain: z.ZodType<object>): Check => {
    const schema = prepare(plain);
    return (input) => {
      const result = schema.safeParse(input);
      return result.success ? result.data : result.error.issues.map(({ message }) => message);
    };
  };
  return {
    signUp: check(
      z.object({
        name: text(2, 50),
        email: z.email(),
        password: text(8, 100),
        age: z.int().min(18).max(120),
        newsletter: z.boolean(),
        referral: z.string().max(20).optional(),
      }),
    ),
    order: check(
      z.object({
        reference: text(3, 40),
        status: z.enum(['new', 'paid', 'sent']),
        total: z.number().min(0),
        gift: z.boolean(),
        note: z.string().max(200).optional(),
        lines: z.array(line),
      }),
    ),
    post: check(
      z
        .object({
          title: text(1, 255),
          status: z.enum(['draft', 'published', 'archived']),
          date: z.iso.datetime().transform((date) => new Date(date)),
          slug: z
            .string()
            .min(1)
            .transform((slug) => slug.toLowerCase()),
          reason: z.string().optional(),
          tags: z.array(z.object({ name: text(1, 30) })).max(10),
        })
        .refine(({ status, reason }) => status !== 'archived' || Boolean(reason), { path: ['reason'] }),
    ),
    other(fields) {
      const entries = fields.map(({ name, kind, max, optional }) => {
        const schema = {
          text: text(1, max),
          integer: z.int().max(max),
          flag: z.boolean(),
          list: z.array(z.string()).max(max),
        }[kind];
        return [name, optional ? schema.optional() : schema];
      });
      return check(z.object(Object.fromEntries(entries)));
    },
    search: check(
      z.object({ q: text(1, 100), page: counted(1000), perPage: counted(100), sort: z.enum(['asc', 'desc']) }),
    ),
  };
}

export const contender: Contender = withZod((schema) => schema);
