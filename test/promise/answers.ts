import express from 'express';
import { Field } from 'typed-requests';
import { failed } from '../support/check';
import { serve } from '../support/http';

export const optional = (type) => Field(type, { optional: true });

/** The paths that have an error. Empty for valid input. */
export const paths = (Class, input, options?) => Object.keys(failed(Class, input, options));

async function answer(app, request) {
  const { status, body } = await request;
  return { status, errors: body.errors, paths: Object.keys(body.errors ?? {}), data: app.received[0] };
}

export function sendForm(Class, text, options = {}, extended = true) {
  const app = serve(Class, { before: [express.urlencoded({ extended })], options });
  return answer(app, app.post('/').type('form').send(text));
}

export function sendQuery(Class, text, options = {}) {
  const app = serve(Class, { options });
  return answer(app, app.get(`/?${text}`));
}
