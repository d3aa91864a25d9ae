import { z } from 'zod';
import type { Contender } from '../workloads.js';
import { withZod } from './zod.js';

export const contender: Contender = withZod((schema) => z.compile(schema));
