import { expectTypeOf } from 'expect-type';
import { handle, type Reply, reply, t } from 'typed-requests';

expectTypeOf(reply(409, { reason: 'locked' })).toEqualTypeOf<Reply<409, { reason: string }>>();
expectTypeOf(reply(204)).toEqualTypeOf<Reply<204, undefined>>();

const returns = t.object({ id: t.int });
handle(async (req) => (req.query.id ? { id: 1 } : reply(404, { message: 'None.' })), { returns });
handle(() => reply(204));
// @ts-expect-error an object that only looks like a reply is a value, and must fit
handle(() => ({ status: 404, body: undefined, headers: {} }), { returns });
