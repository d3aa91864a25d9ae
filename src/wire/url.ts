export const COMMON_SCHEMES: readonly string[] =
  'http https ftp ftps sftp ws wss ssh git svn irc ircs ldap ldaps rtsp rtmp redis rediss s3 smb nfs telnet'.split(' ');

// DNS allows 253 characters, and an escape takes up to 12. `URL` takes quadratic time to normalise a long host.
const MAX_HOST_LENGTH = 3072;
const SCHEME_AND_AUTHORITY = /^[a-z][a-z\d+.-]*:\/\/([^/][^/?#]*)/i;

/** `URL` mends much that is no URL, such as spaces, backslashes and missing slashes. */
export function parseUrl(text: string, schemes: readonly string[] = COMMON_SCHEMES): URL | undefined {
  const authority = SCHEME_AND_AUTHORITY.exec(text)?.[1];
  if (authority === undefined || /[\s\\<>"\p{Cc}]/u.test(text)) return undefined;
  if (authority.length - authority.lastIndexOf('@') > MAX_HOST_LENGTH) return undefined;
  try {
    const url = new URL(text);
    return url.hostname !== '' && schemes.includes(url.protocol.slice(0, -1)) ? url : undefined;
  } catch {
    return undefined;
  }
}
