import { snapshot } from './snapshot';

export interface Difference {
  /** What was asked of both libraries, such as `parse`, `toPlain` or `returns of a changed value`. */
  readonly aspect: string;
  /** The two answers, as `snapshot` prints them. A thrown error starts with `throws`. */
  readonly released: string;
  readonly today: string;
  /** The description of the class. */
  readonly root: any;
  readonly options: any;
  readonly input?: unknown;
  /** The value that was written, where that was not the parsed input itself. */
  readonly value?: string;
}

const hasField = (root, test): boolean =>
  typeof root === 'object' && root !== null && (test(root) || Object.values(root).some((part) => hasField(part, test)));

const revised = (answer: string, change) =>
  answer.startsWith('text {') ? `text ${JSON.stringify(JSON.parse(answer.slice(5), change))}` : answer;

const holdsObjects = ({ kind, ...inner }) =>
  ['list', 'set', 'tuple'].includes(kind) &&
  hasField(inner, (part) => ['object', 'class', 'self', 'record', 'map', 'json'].includes(part.kind));

function withoutListStyle(key, value) {
  if (key === 'encoding') {
    const others = Object.entries<any>(value).filter(([, { style }]) => style === 'deepObject');
    return others.length > 0 ? others : undefined;
  }
  if (!value?.in || value.style === 'deepObject') return value;
  const { content, schema = content?.['application/json'].schema, style, explode, ...rest } = value;
  return { ...rest, schema };
}

const hasDefault = (field) => field.hasDefault || field.default !== undefined;
const isNesting = (type) => hasField(type, ({ kind, item, items }) => item || items || /^(json|unknown)$/.test(kind));
const hasUnion = (root) => hasField(root, ({ members }) => members);
const isFilledIn = ({ nullable, type }) => nullable || type?.kind === 'boolean';
const isTagged = ({ fields, members }) => fields?.some(({ type }) => type.kind === 'tag') || members?.some(isTagged);
const READS = /^(pars(e|ing)|from|collect|storing|opening input|with )/;
const withholds = (part) => part.hidden || part.ignored || part.expose?.groups || part.excludesAll;
const givesValues = ({ step, getter }) =>
  getter !== undefined || /^((held|plain|wrap)Out|(wrap|copy)Transform)$/.test(step);
/** An instance or a bigint, as `snapshot` prints them. */
const NOT_PLAIN = /[\w<]\{|\dn,/;
/** The keys of the drawn defined types, and those that no drawn class declares or shows. */
const UNWRITTEN = /\b(content|x|more_keys|secret|subKey|subSecret)"?:/;
const count = (answer, pattern) => answer.match(pattern)?.length ?? 0;
const missingPaths = (answer) => String(answer.match(/path: "[^"]*", rule: "required"/g));
const failingFields = (answer) => String([...new Set(answer.match(/path: "[^".]*/g))]);
const caseNames = (answer) => count(answer, /"(Free|Pro)"/g);
const issuesNamingFields = (answer) => count(answer, /params: \{(other|date): /g);

/** Corrected wording. Both answers are compared without it, so that it hides no other difference. */
export const REWORDED: readonly { name: string; without(answer: string, difference: Difference): string }[] = [
  {
    name: 'one of a thing is no plural',
    without: (answer) => answer.replace(/\b1 (item|character|digit|kilobyte|level)s\b/g, '1 $1'),
  },
  {
    name: 'a default that a constructor assigns is not known to be constant',
    without: (answer, { aspect, root }) =>
      /schema|OpenAPI/.test(aspect) && answer.startsWith('text {') && hasField(root, hasDefault)
        ? `text ${JSON.stringify(JSON.parse(answer.slice(5)), (key, value) => (key === 'default' ? undefined : value))}`
        : answer,
  },
  {
    name: 'a day can be a key',
    without: (answer) => (answer.includes('Their type must be one of') ? answer.replace(', day', '') : answer),
  },
  {
    name: 'a list of objects in a parameter or a form is JSON text',
    without: (answer, { aspect, root }) =>
      aspect === 'OpenAPI' && hasField(root, holdsObjects) ? revised(answer, withoutListStyle) : answer,
  },
];

/** The corrected results. Keep each predicate narrow: what it covers is no longer compared. */
export const ALLOWED: readonly { name: string; covers(difference: Difference): boolean }[] = [
  {
    name: 'a default obeys a rule that names a field which was sent',
    covers: ({ root, released, today }) =>
      hasField(root, (field) => hasDefault(field) && field.rules?.length > 0) &&
      issuesNamingFields(today) > issuesNamingFields(released),
  },
  {
    name: 'a defined type, or a union behind a cast, takes the null, the empty list and the empty object of its type',
    covers: ({ root, released, today, input }) =>
      hasField(root, ({ wire, step, type }) => wire || (/Cast$/.test(step) && type.members)) &&
      /\[\]|\{\}|null/.test(snapshot(input).replace(/, (?=[\]}])/g, '')) &&
      (missingPaths(released) !== missingPaths(today) ||
        /truncated: true/.test(released) ||
        count(today, /content: null/g) > count(released, /content: null/g)),
  },
  {
    name: '`@Type` gives a field its class beside a cast too',
    covers: ({ root }) =>
      hasField(root, ({ isImplied, step, type }) => isImplied && type.kind === 'class' && /Cast$/.test(step)),
  },
  {
    name: 'a field that the groups switch off keeps its nested class, and its `@IsOptional`',
    covers: ({ aspect, root, options }) =>
      /^(parse|rulesOf|OpenAPI|input schema|output schema)/.test(aspect) &&
      hasField(root, ({ isImplied, constraint }) => isImplied && (options?.groups || constraint?.groups)),
  },
  {
    name: '`from` keeps no text in the place of a class that the groups switch off',
    covers: ({ aspect, root, options, released, today }) =>
      /^(from|collect)/.test(aspect) &&
      options?.groups &&
      hasField(
        root,
        ({ isImplied, name, type }) =>
          isImplied && type.discriminator && released.replaceAll(new RegExp(`${name}: "[^"]*", `, 'g'), '') === today,
      ),
  },
  {
    name: "class-validator's constraints judge a default",
    covers: ({ aspect, root, released, today }) =>
      aspect === 'parse' &&
      hasField(root, hasDefault) &&
      hasField(root, ({ constraint, foreign }) => constraint || foreign) &&
      count(today, /rule: "/g) >= count(released, /rule: "/g) &&
      today.startsWith('{success: false'),
  },
  {
    name: "a column cast lets a left join's null through",
    covers: ({ released, today }) => released.startsWith('throws NotNullableError') && today === 'null',
  },
  {
    name: 'two spellings of one key of a defined type are refused',
    covers: ({ root, released, today }) =>
      hasField(root, ({ key }) => key?.wire) && count(today, /repeats another/g) > count(released, /repeats another/g),
  },
  {
    name: 'JSON text that a parser has folded into the keys beside it is refused',
    covers: ({ options, input }) => options?.from && /(^|[ {])\{[^ ]*: true/.test(snapshot(input)),
  },
  {
    name: "a union's member is not chosen where it would drop what another one declares",
    covers: ({ aspect, root, options }) =>
      /^(parse|from|collect|storing|opening input)/.test(aspect) &&
      hasField(root, ({ members }) =>
        members?.some(
          (member) =>
            hasField(member, ({ wire }) => wire && hasField(wire, ({ fields, item }) => fields || item)) ||
            (options?.maxItems && hasField(member, ({ item, rest }) => item || rest)) ||
            (options?.from && hasField(member, ({ item, items }) => [item ?? items ?? []].flat().some(isNesting))),
        ),
      ),
  },
  {
    name: "a union's error is that of its nearest member",
    covers: ({ aspect, root, released, today }) =>
      READS.test(aspect) &&
      today.includes('ValidationError') &&
      (count(released, /rule: "union"/g) > count(today, /rule: "union"/g) ||
        (root.members && released.includes('ValidationError')) ||
        ((hasUnion(root) || /rule: "union"/.test(today)) && failingFields(released) === failingFields(today))),
  },
  {
    name: 'the member that fits as sent comes before one that needs filling in',
    covers: ({ aspect, root, released, today }) =>
      READS.test(aspect) &&
      hasField(root, ({ members }) => members?.some((member) => hasField(member, isFilledIn))) &&
      ![released, today].some((answer) => answer.includes('ValidationError')) &&
      count(released, /null|false/g) > count(today, /null|false/g),
  },
  {
    name: '`in` judges the member that fits as sent, which has no value filled in',
    covers: ({ aspect, root, released, today }) =>
      aspect === 'parse' &&
      hasField(
        root,
        ({ name, type, rules }) =>
          type?.members?.some((member) => hasField(member, isFilledIn)) &&
          rules?.some(({ rule }) => /^in:/.test(rule)) &&
          released.includes(`path: "${name}", rule: "in"`) &&
          !today.includes(`path: "${name}"`),
      ),
  },
  {
    name: 'a value with the tag of one member may fit a record beside it',
    covers: ({ aspect, root }) =>
      READS.test(aspect) &&
      hasField(
        root,
        ({ members }) => members?.some(({ kind }) => kind === 'json' || kind === 'record') && members.some(isTagged),
      ),
  },
  {
    name: '`each` judges a lone value',
    covers: ({ root }) => {
      const takesBoth = ({ type }) => /^(union|json|unknown)$/.test(type?.kind);
      const hasEach = ({ rules }) => rules?.some(({ each }) => each);
      // A field that is declared again keeps the rules of the first.
      return hasField(
        root,
        (field) => takesBoth(field) && hasField(root, (other) => other.name === field.name && hasEach(other)),
      );
    },
  },
  {
    name: 'a response takes any loaded collection for a list or a set',
    covers: ({ aspect, released }) =>
      aspect.startsWith('returns of') &&
      /expected (an array|a Set|a member of the union), but got (a Set|an array)/.test(released),
  },
  {
    name: 'a schema states `password` and `contains`',
    covers: ({ aspect, released }) =>
      /schema|OpenAPI/.test(aspect) && /Also checked: [^"]*(password|contains?):/.test(released),
  },
  {
    name: 'a record keyed by cases without text is refused',
    covers: ({ today }) => today.startsWith('throws DefinitionError') && today.includes('these cases have none'),
  },
  {
    name: 'toPlain writes a value that does not have its type as plain values, without hidden and undeclared keys',
    covers: ({ aspect, root, released, today, value = '' }) =>
      /^(toPlain|JSON.stringify) of an instance with/.test(aspect) &&
      !today.startsWith('throws RangeError') &&
      ((/odd value/.test(aspect) && (hasUnion(root) || hasField(root, givesValues))) ||
        NOT_PLAIN.test(released) ||
        /BigInt|more_keys/.test(released) ||
        /(Set|Map|null)\{|circle|toJSON/.test(value)),
  },
  {
    name: 'what a cast, a transform or a getter gives is written by its type, without hidden and undeclared keys',
    covers: ({ aspect, root, released, today }) =>
      /^(toPlain|JSON.stringify|returns)/.test(aspect) &&
      hasField(root, givesValues) &&
      !today.startsWith('throws') &&
      (NOT_PLAIN.test(released) ||
        UNWRITTEN.test(released) ||
        count(today, /shown/g) > count(released, /shown/g) ||
        aspect === 'toPlain with options' ||
        caseNames(today) > caseNames(released) ||
        /BigInt|circle|sub.?key/i.test(released) ||
        count(released, /:\{\}/g) > count(today, /:\{\}/g) ||
        (today.length < released.length && hasField(root, withholds))),
  },
];
