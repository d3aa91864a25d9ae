import { expectTypeOf } from 'expect-type';
import { handle, type Reply, type RouteOptions, reply, t, validateBody } from 'typed-requests';

expectTypeOf(reply(409, { reason: 'locked' })).toEqualTypeOf<Reply<409, { readonly reason: 'locked' }>>();
expectTypeOf(reply(204)).toEqualTypeOf<Reply<204, undefined>>();

declare class View {
  id: number;
}
declare class Conflict {
  reason: 'locked' | 'stale';
  since: Date[];
}
declare const status: number;
declare const maybe: boolean;
declare const anyReply: Reply;
declare const anyOptions: RouteOptions;

const returns = View;
handle(async (req) => (req.query.id ? { id: 1 } : reply(404, { message: 'None.' })), { returns });
handle(() => reply(204));
handle(() => reply(200, { id: 1, more: 1 }), { returns });
handle(() => reply(200, 'other'), { returns, status: 201 });
handle(() => (maybe ? reply(status, 'any') : anyReply), { returns });
handle(() => reply(418), anyOptions);
// @ts-expect-error an object that only looks like a reply is a value, and must fit
handle(() => ({ status: 404, body: undefined, headers: {} }), { returns });
// @ts-expect-error the route's own status has the type of `returns`
handle(() => reply(200, { id: '1' }), { returns });
// @ts-expect-error also where that is not 200
handle(View, async () => reply(201), { returns, status: 201 });

const responses = { 409: Conflict, 404: 'No such post', '202': [View] } as const;
const locked = reply(409, { reason: 'locked', since: [new Date()] });
handle(
  View,
  async (view, _req, res) => {
    expectTypeOf(view).toEqualTypeOf<View>();
    if (maybe) return reply(409, { reason: 'stale', since: [] });
    if (maybe) return locked;
    if (maybe) return reply(404);
    if (maybe) return reply(404, { message: 'None.' });
    if (maybe) return reply(202, [view]);
    if (maybe) return reply(201, view, { Location: '/1' });
    if (maybe) return res.redirect('/');
    return maybe ? res : { id: 1, more: 1 };
  },
  { returns, status: 201, responses },
);
handle(() => (maybe ? reply(404) : null), { returns: t.nullable(View), responses: { 404: 'None' } });
handle(() => (maybe ? locked : reply(200, 'any')), { responses });
handle(() => (maybe ? locked : { deleted: 1 }), { status: 204, responses });
handle((_req, res) => res.json(1), { responses });
handle<View>(View, () => locked, { status: 201, responses });

// @ts-expect-error no such status
handle(() => reply(410), { returns, responses });
// @ts-expect-error also among others, and without `returns`
handle(View, async () => (maybe ? locked : reply(410)), { responses: { 409: Conflict } });
// @ts-expect-error 200 is not this route's status
handle(() => reply(200, { id: 1 }), { returns, status: 201, responses });
// @ts-expect-error no such reason
handle(() => reply(409, { reason: 'other', since: [] }), { returns, responses });
// @ts-expect-error the body is missing
handle(() => reply(409), { returns, responses });
// @ts-expect-error the body of another status
handle(() => reply(409, { id: 1 }), { returns, responses });
// @ts-expect-error a value is for `returns`
handle(() => locked.body, { returns, responses });
// @ts-expect-error a description of the route's own status leaves its type
handle(() => reply(200), { returns, responses: { 200: 'The post' } });
// @ts-expect-error the route's own status, typed by `responses`
handle(() => reply(200, {}), { responses: { 200: View } });
// @ts-expect-error a reply is no value, even where it has the type's keys
handle(() => reply(410), { returns: t.object({ status: t.int }), responses });
// @ts-expect-error only handle answers
validateBody(View, { responses });

handle(View, () => 1, {
  errorFormat: {
    type: t.object({ code: t.int }),
    write(error) {
      expectTypeOf(error.errors).toEqualTypeOf<Record<string, string[]> | undefined>();
      return { code: error.status };
    },
  },
  onError: (error, req, res) => res.render(req.path, { errors: error.errors, title: error.input.title }),
});
