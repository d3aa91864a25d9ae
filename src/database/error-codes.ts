import { isKeyed } from '../values/objects.js';

// Where TypeORM, Drizzle, Sequelize and Prisma keep the driver's error.
const WRAPPED = ['driverError', 'cause', 'original', 'meta', 'driverAdapterError'];
const CODES = ['code', 'errno', 'originalCode'];

/** The codes of an error and of those that it wraps. */
export function codesOf(error: unknown, depth = 0): string[] {
  // A cause can be circular.
  if (!isKeyed(error) || depth > 5) return [];
  const own = CODES.map((key) => error[key]).filter((code) => typeof code === 'string' || typeof code === 'number');
  return [...own.map(String), ...WRAPPED.flatMap((key) => codesOf(error[key], depth + 1))];
}
