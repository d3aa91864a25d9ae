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

const hasDefault = (field) => field.hasDefault || field.default !== undefined;
const givesValues = ({ step, getter }) => getter !== undefined || /^(heldOut|wrapOut|(wrap|copy)Transform)$/.test(step);
/** An instance or a bigint, as `snapshot` prints them. */
const NOT_PLAIN = /\w\{|\dn,/;
/** The keys of the drawn defined types, and those that no drawn class declares or shows. */
const UNWRITTEN = /\b(content|x|more_keys|secret|subKey|subSecret)"?:/;
const caseNames = (answer) => answer.match(/"(Free|Pro)"/g)?.length ?? 0;
const issuesNamingFields = (answer) => answer.match(/params: \{(other|date): /g)?.length ?? 0;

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
    name: 'a record keyed by cases without text is refused',
    covers: ({ today }) => today.startsWith('throws DefinitionError') && today.includes('these cases have none'),
  },
  {
    name: 'toPlain writes a value that does not have its type as plain values, without hidden and undeclared keys',
    covers: ({ aspect, released, today, value = '' }) =>
      /^(toPlain|JSON.stringify) of an instance with/.test(aspect) &&
      !today.startsWith('throws RangeError') &&
      (NOT_PLAIN.test(released) || /BigInt|more_keys/.test(released) || /(Set|Map|null)\{|circle|toJSON/.test(value)),
  },
  {
    name: 'what a cast, a transform or a getter gives is written by its type, without hidden and undeclared keys',
    covers: ({ aspect, root, released, today }) =>
      /^(toPlain|JSON.stringify|returns)/.test(aspect) &&
      hasField(root, givesValues) &&
      !today.startsWith('throws') &&
      (NOT_PLAIN.test(released) || UNWRITTEN.test(released) || caseNames(today) > caseNames(released)),
  },
];
