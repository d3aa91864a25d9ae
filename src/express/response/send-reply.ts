import type { Response } from 'express';
import type { OptionLayers } from '../../model/options.js';
import type { Reply } from '../../model/reply.js';
import { t } from '../../model/t.js';
import { responseWriter, type Writer } from '../../output/response.js';
import { definedOnly } from '../../values/objects.js';

/** What a route says of its answers. */
export interface Writing {
  readonly layers: OptionLayers;
  /** For each status that `returns` or `responses` has a type for. */
  readonly writers?: ReadonlyMap<number, Writer>;
}

/** The body is written first, so that an error's answer gets neither the status nor the headers. */
export function sendReply({ status, body, headers }: Reply, res: Response, route: Writing): void {
  const written = (route.writers?.get(status) ?? responseWriter(t.unknown, route.layers))(body, res.req);
  res.set(definedOnly(headers)).status(status);
  if (written === undefined) res.end();
  else res.json(written);
}
