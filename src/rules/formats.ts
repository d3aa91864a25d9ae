import isEmail from 'validator/lib/isEmail.js';
import isIP from 'validator/lib/isIP.js';
import { DefinitionError } from '../errors/definition-error.js';
import type { RuleDefinition } from '../model/rule.js';
import { t } from '../model/t.js';
import { isPlainEmail } from '../wire/plain-email.js';
import { isJsonText } from '../wire/scalars.js';
import { parseUrl } from '../wire/url.js';
import { choice, listOf, numberArgument, type OneOrMany } from './arguments.js';
import { defineRule } from './define-rule.js';
import { matching } from './patterns.js';

type EmailMode = 'rfc' | 'strict' | 'filter' | 'filter_unicode';

export const Email = defineRule<EmailMode[], string>('email', {
  type: t.string,
  check(...modes: EmailMode[]) {
    for (const mode of modes) choice(mode, ['rfc', 'strict', 'filter', 'filter_unicode']);
    // `validator` allows line breaks between quotes, which would let an address add mail headers, and throws on half a surrogate pair.
    const forbidden = modes.includes('filter')
      ? /[^ -~]/
      : modes.includes('strict')
        ? /["\p{Cc}\p{Cs}]/u
        : /[\p{Cc}\p{Cs}]/u;
    return (value) => isPlainEmail(value) || (!forbidden.test(value) && isEmail(value));
  },
  schema: () => ({ format: 'email' }),
});

const SCRIPT_SCHEMES = ['javascript', 'vbscript', 'data'];

export const Url = defineRule<OneOrMany<string>, string>('url', {
  type: t.string,
  check(...only: OneOrMany<string>) {
    const schemes = only.length > 0 ? listOf(only).map((scheme) => scheme.toLowerCase()) : undefined;
    const script = schemes?.find((scheme) => SCRIPT_SCHEMES.includes(scheme));
    if (script) throw new DefinitionError(`It never accepts ${script}: addresses, as they can run code.`);
    return (value) => parseUrl(value, schemes) !== undefined;
  },
  schema: () => ({ format: 'uri' }),
});

export const ActiveUrl = defineRule('active_url', {
  type: t.string,
  needs: 'resolveHost',
  check:
    () =>
    async (value, { options }) => {
      const url = parseUrl(value, ['http', 'https']);
      return url !== undefined && Boolean(await options.resolveHost?.(url.hostname));
    },
  schema: () => ({ format: 'uri' }),
});

function uuidPattern(version?: number): RegExp {
  if (version !== undefined && ![1, 2, 3, 4, 5, 6, 7, 8].includes(version))
    throw new DefinitionError('A UUID version is 1 to 8.');
  const hex = (length: number): string => `[0-9a-fA-F]{${length}}`;
  const middle = version === undefined ? `${hex(4)}-${hex(4)}` : `${version}${hex(3)}-[89abAB]${hex(3)}`;
  return new RegExp(`^${hex(8)}-${hex(4)}-${middle}-${hex(12)}$`);
}

export const Uuid = defineRule<[version?: number], string>('uuid', {
  ...matching(uuidPattern),
  parse: ([version]): [number?] => (version === undefined ? [] : [numberArgument(version)]),
  schema: (_target, version) => ({ format: 'uuid', pattern: uuidPattern(version).source }),
});

export const Ulid = defineRule(
  'ulid',
  matching(() => /^[0-7][0-9A-HJKMNP-TV-Za-hjkmnp-tv-z]{25}$/),
);

function ipAddress(version?: 4 | 6): RuleDefinition<[], string> {
  return {
    type: t.string,
    // A zone, as in `fe80::1%eth0`, means something on the sender's machine only.
    check: () => (value) => value.length <= 45 && !value.includes('%') && isIP(value, version),
    schema: () => version && { format: `ipv${version}` },
  };
}

export const Ip = defineRule('ip', ipAddress());
export const Ipv4 = defineRule('ipv4', ipAddress(4));
export const Ipv6 = defineRule('ipv6', ipAddress(6));

const MAC_ADDRESS = /^(?:[\da-fA-F]{2}([:-])(?:[\da-fA-F]{2}\1){4}[\da-fA-F]{2}|(?:[\da-fA-F]{4}\.){2}[\da-fA-F]{4})$/;

export const MacAddress = defineRule(
  'mac_address',
  matching(() => MAC_ADDRESS),
);
export const HexColor = defineRule(
  'hex_color',
  matching(() => /^#(?:[\da-fA-F]{3,4}|[\da-fA-F]{6}|[\da-fA-F]{8})$/),
);

export const Json = defineRule('json', {
  type: t.string,
  check: () => isJsonText,
});

export const Base64 = defineRule('base64', {
  type: t.string,
  // A pattern with a group for each four characters overflows the stack on long text.
  check: () => (value) => value.length % 4 === 0 && /^[A-Za-z\d+/]+={0,2}$/.test(value),
  schema: () => ({ pattern: '^(?:[A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}(?:[A-Za-z0-9+/]{2}|[A-Za-z0-9+/]=|==)$' }),
});
