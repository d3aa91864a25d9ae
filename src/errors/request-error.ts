/** A request that is refused as a whole, before any rule runs: 400, 403 or 415. */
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
