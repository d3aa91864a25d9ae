// The drawn rules, written again from the docs. A verdict is undefined where the docs leave the case open.
import { isBlank } from './reading';

const itemsOf = (value) => (value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value));

function sizeOf(value) {
  if (typeof value === 'string') return [...value].length;
  return typeof value === 'object' ? itemsOf(value).length : value;
}

/** A drawn name with a value that is not blank, in JSON or in JSON text inside it. */
const SENT_KEY = /key(?:-in)?\\*":(?!\\*"\\*")/i;

/** The docs do not say whether an object with declared fields is empty when none of them is sent. */
function isEmpty({ value, type, given }) {
  if (value === undefined || value === null || isBlank(value)) return true;
  if (typeof value !== 'object' || value instanceof Date) return false;
  if (!type.fields && !type.members) return sizeOf(value) === 0;
  return sizeOf(value) === 0 || !SENT_KEY.test(JSON.stringify(given)) ? undefined : false;
}

const not = (verdict) => (verdict === undefined ? undefined : !verdict);
const either = (a, b) => a || b || (a === undefined || b === undefined ? undefined : false);
const isEmail = (value) => /^\w+@\w+\.\w{2,}$/.test(value);
const atLeast = (value, min) => sizeOf(value) >= min;
const atMost = (value, max) => sizeOf(value) <= max;

const ON_OWN_VALUE = {
  min: atLeast,
  max: atMost,
  between: (value, min, max) => value >= min && value <= max,
  gt: (value, bound) => value > bound,
  lt: (value, bound) => value < bound,
  in: (value, ...listed) => listed.includes(value),
  not_in: (value, ...listed) => !listed.includes(value),
  alpha: (value) => /^[a-z]+$/i.test(value),
  email: isEmail,
  no_b: (value) => !value.includes('b'),
  multiple_of: (value, step) => value % step === 0,
  after: (value, day) => value > new Date(day),
  before: (value, day) => value < new Date(day),
  distinct: (value) => new Set(value).size === value.length,
  IsString: () => true,
  IsInt: () => true,
  IsEmail: isEmail,
  IsIn: (value, listed) => listed.includes(value),
  MinLength: atLeast,
  MaxLength: atMost,
  Min: atLeast,
  Max: atMost,
  ArrayMinSize: atLeast,
  ArrayMaxSize: atMost,
};

/** These judge the number that a cast gives. The other rules come before the cast. */
const MEASURES = /^(?:min|max|between|gt|lt)$/;

const isThere = (value) => value !== undefined && value !== null;

const ON_BOTH_VALUES = {
  same: (value, other) => value === other,
  different: (value, other) => value !== other,
  gt: (value, other) => isThere(other) && value > other,
  lte: (value, other) => isThere(other) && value <= other,
  after: (value, other) => !isThere(other) || value > other,
  before_or_equal: (value, other) => !isThere(other) || value <= other,
  in_array: (value, other) => isThere(other) && other.includes(value),
};

const isFilled = (field) => field.isSent && not(isEmpty(field));

/** The docs do not say whether a key is there that is sent and dropped, or sent as a blank that stands for null. */
const hasKey = (field) =>
  field.isSent && (field.isDropped || (field.isText && field.given === null) ? undefined : true);

const CONDITIONS = {
  if: (other, listed) => other.value === listed,
  unless: (other, listed) => other.value !== listed,
  with: isFilled,
  without: (other) => not(isFilled(other)),
};
const DEMANDS = {
  required: isFilled,
  accepted: (own) => own.value === true && (own.isSent || undefined),
  present: hasKey,
  missing: (own) => not(hasKey(own)),
  prohibited: (own) => not(isFilled(own)),
};

/** Whether the condition of a rule such as `required_if` is on. */
export function applies({ name, args = [] }, other) {
  if (other.isOpen) return undefined;
  if (other.isUnknown) return false;
  const [demand, condition] = name.split('_');
  return condition === 'with' && demand !== 'required' ? hasKey(other) : CONDITIONS[condition](other, args[0]);
}

/** `own` and `other` have a field's `type`, its `value`, and whether it `isSent`. */
export function holds(rule, own, other) {
  const demand = DEMANDS[rule.name.split('_')[0]];
  if (rule.name.startsWith('exclude')) return true;
  if (demand) return other ? either(demand(own), not(applies(rule, other))) : demand(own);
  const obeysOther = own.isDefault && other && (other.isSent || other.isOpen) && rule.name !== 'prohibits';
  if (!(own.isJudged || obeysOther || (own.isDefault && rule.foreign)) || !isThere(own.value)) return true;
  if (other === undefined) {
    const check = (value) => ON_OWN_VALUE[rule.name](value, ...rule.args);
    return rule.each
      ? itemsOf(own.value).every(check)
      : check(MEASURES.test(rule.name) ? own.value : (own.beforeCast ?? own.value));
  }
  if (other.isOpen) return undefined;
  if (other.isUnknown) return true;
  // These also compare what was sent, as a repetition may be excluded, and a cast or a transform may be a hash.
  if (/^(?:same|different)$/.test(rule.name) && (own.isConverted || other.isConverted || other.isDropped))
    return undefined;
  if (rule.name === 'prohibits') return either(not(isFilled(own)), not(isFilled(other)));
  return ON_BOTH_VALUES[rule.name](own.value, other.value);
}
