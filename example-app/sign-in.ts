import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { type Request, Router } from 'express';
import { AlphaDash, FromServer, handle, Max, Password, reply, TypedRequest } from 'typed-requests';
import { Session, User } from './entities.js';
import { Conflict, Token } from './views.js';

const hashToken = (token: string): string => createHash('sha256').update(token).digest('hex');
const hashPassword = (password: string, salt: string) => promisify(scrypt)(password, salt, 32) as Promise<Buffer>;

/** A token that is not known is refused. Taken for none, it would make a post that anyone may change. */
export async function userOf(req: Request): Promise<User | undefined> {
  const token = /^Bearer (.+)/i.exec(req.get('authorization') ?? '')?.[1];
  if (token === undefined) return undefined;
  const session = await Session.findOneBy({ tokenHash: hashToken(token) });
  if (session === null) throw reply(401, { message: 'That token is not known.' });
  return session.user;
}

export const CurrentUser = () => FromServer(userOf, { missing: 401 });

class Credentials extends TypedRequest {
  /** @example ann */
  @AlphaDash('ascii') @Max(30) name!: string;
  /** @example correct horse battery */
  @Password({ min: 12, max: 200 }) password!: string;
}

async function tokenFor(name: string): Promise<{ token: string }> {
  const token = randomBytes(32).toString('base64url');
  await Session.insert({ tokenHash: hashToken(token), user: { name } });
  return { token };
}

async function register({ name, password }: Credentials) {
  const salt = randomBytes(16).toString('hex');
  const passwordHash = (await hashPassword(password, salt)).toString('hex');
  await User.insert({ name, salt, passwordHash }).catch((error: Error) => {
    throw error.message.includes('UNIQUE constraint failed') ? reply(409, { reason: 'name-taken' }) : error;
  });
  return tokenFor(name);
}

async function signIn({ name, password }: Credentials) {
  const user = await User.findOneBy({ name });
  const hash = await hashPassword(password, user?.salt ?? '');
  return user && timingSafeEqual(hash, Buffer.from(user.passwordHash, 'hex')) ? tokenFor(name) : reply(401);
}

export const signInRoutes = (): Router =>
  Router()
    .post(
      '/users',
      handle(Credentials, register, {
        returns: Token,
        status: 201,
        responses: { 409: Conflict },
        openapi: { summary: 'Register' },
      }),
    )
    .post(
      '/sessions',
      handle(Credentials, signIn, {
        returns: Token,
        status: 201,
        responses: { 401: 'The name or the password is wrong.' },
        openapi: { summary: 'Sign in' },
      }),
    );
