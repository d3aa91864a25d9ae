const PLAIN_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-[a-zA-Z\d]+)*\.)+[a-zA-Z]{2,}$/;

/** True only for addresses that `validator` also accepts. Most are this plain, and it takes far longer to say so. */
export function isPlainEmail(text: string): boolean {
  // Below 64 characters, no part can be over its own limit.
  return text.length < 64 && PLAIN_EMAIL.test(text);
}
