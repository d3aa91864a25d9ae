import { z } from 'zod';
import { showForm } from './form-view';

const SignUp = z.object({
  email: z.email(),
  password: z.string().min(8),
  age: z.int().min(18),
  born: z.coerce.date().max(new Date('2020-01-01')),
  terms: z.literal(true),
});

showForm(SignUp, (data) => `${data.born.getUTCFullYear()} ${data.age + 1}`);
