/** A request that is refused as a whole, before any rule runs, such as with 401, 403, 404 or 415. */
export class RequestError extends Error {
  override readonly name = 'RequestError';
  /** Tells Express's error handlers that the message is meant for the client. */
  readonly expose = true;

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const forbidden = (): RequestError => new RequestError(403, 'You may not make this request.');
