// Holds what a handler got against what was sent and what was declared.
import { isDeepStrictEqual } from 'node:util';
import { isShape } from './draw-class';
import { hasOuterType } from './has-type';
import * as reading from './reading';
import { containerOf, fillOf, inputNameOf, MISFIT, readField, readScalar } from './reading';
import { applies, holds } from './rule-meanings';

/** `open` is no fault: the docs allow either answer. */
export interface Finding {
  kind: 'type' | 'rule' | 'lost' | 'open';
  path: string[];
  about?: string;
}

/** Where a value stands: its `path`, the `options`, its `field`, and the `scope` of objects around it. */
const finding = (kind, { path }, about?): Finding[] => [{ kind, path, about }];
export const isFault = ({ kind }: Finding) => kind !== 'open';
export const into = (at, key, more = {}) => ({ ...at, path: [...at.path, String(key)], ...more });

export function scopeOf(shape, sent, got, at) {
  const isDeep = shape.partial === 'deep' || at.isDeep;
  return { shape, sent, got, isDeep, isPartial: Boolean(shape.partial || isDeep), up: at.scope, options: at.options };
}

const isConverted = (field) => reading.hasCast(field) || field.step === 'transform';

/** Another field, as the handler gets it. */
function look(scope, reference) {
  const [name, child] = reference.split('.');
  const field = scope.shape.fields.find((each) => each.name === name);
  if (field === undefined) return look(scope.up, reference);
  const { sent, given } = readField(field, scope.sent, scope.options);
  const value = scope.got[name];
  const isDropped = isExcluded(field, scope);
  const isSent = sent !== undefined;
  // A default that stands in for a dropped value, and a value that is dropped for its type while its rules are off.
  const isOpen =
    isDropped === undefined ||
    value === MISFIT ||
    (!isSent && isShape(field.type) && Boolean(value)) ||
    (isSent && isDropped && (scope.isPartial || value !== undefined)) ||
    (isSent && isOff(field, scope) && !isDeepStrictEqual(value, readScalar(field.type, given, scope.options)));
  const isUnknown = scope.isPartial && !isSent;
  const other = {
    type: field.type,
    value,
    given,
    isText: scope.options.from,
    isSent,
    isDropped,
    isOpen,
    isUnknown,
    isConverted: isConverted(field),
  };
  if (child === undefined || other.isUnknown) return other;
  const holder = containerOf(field.type, given, scope.options);
  if (holder === MISFIT || !hasOuterType(field.type, value)) return { isOpen: true };
  return look(scopeOf(field.type, holder, value, { ...scope, scope }), child);
}

export const isOff = ({ validateIf }, scope) => validateIf && scope.got[validateIf.other] !== validateIf.value;

export function isExcluded(field, scope) {
  const rule = field.rules.find(({ name }) => name.startsWith('exclude'));
  if (rule === undefined) return false;
  const isOn = applies(rule, look(scope, rule.other));
  return isOn && isOff(field, scope) ? undefined : isOn;
}

function auditRules(field, own, at): Finding[] {
  return field.rules.flatMap((rule) => {
    const verdict = holds(rule, own, rule.other && look(at.scope, rule.other));
    return verdict ? [] : finding(verdict === false ? 'rule' : 'open', at, rule.name);
  });
}

function auditAbsent(field, got, at): Finding[] {
  const fill = at.scope.isPartial ? undefined : fillOf(field);
  if (!isDeepStrictEqual(got, fill)) return finding('lost', at, 'a value that nobody sent');
  if (at.scope.isPartial || field.optional || field.default !== undefined || field.type.kind === 'unknown') return [];
  if (got === undefined) return finding('type', at, 'absent');
  if (at.options.absent !== 'refuse' || at.options.from) return [];
  return finding(field.rules.some((rule) => rule.other) ? 'open' : 'rule', at, 'absent');
}

/** Its rules are off, so a value of the wrong type may be dropped. */
function auditSwitchedOff(field, given, got, at): Finding[] {
  const value = given === null && field.nullable ? null : readScalar(field.type, given, at.options);
  if (value !== MISFIT) return isDeepStrictEqual(got, value) ? [] : finding('lost', at);
  return auditAbsent(field, got, at);
}

function auditField(field, got, at): Finding[] {
  const { scope, options } = at;
  const { sent, given } = readField(field, scope.sent, options);
  const excluded = isExcluded(field, scope);
  if (excluded === undefined) return finding('open', at);
  if (excluded) return auditAbsent(field, got, at);
  if (isOff(field, scope))
    return sent === undefined ? auditAbsent(field, got, at) : auditSwitchedOff(field, given, got, at);
  if (sent === undefined && scope.isPartial) return auditAbsent(field, got, at);
  if (sent !== undefined && got === undefined) return finding('lost', at);

  const implied = sent === undefined ? reading.impliedInText(field, options) : undefined;
  const isFilledIn = sent === undefined && implied === undefined;
  const findings = isFilledIn
    ? auditAbsent(field, got, at)
    : given === null && field.nullable && got === null
      ? []
      : audit(field.type, implied ?? given, got, at);
  if (findings.some(({ kind }) => kind === 'type')) return findings;
  if (implied && isShape(field.type)) findings.push(...finding('open', at));

  const isRequired = !field.optional && !field.nullable && field.default === undefined;
  if (isRequired && reading.isBlank(got) && field.type.kind !== 'unknown' && !reading.isConstrained(field))
    findings.push(...finding('rule', at, 'required'));
  // A cast to text comes after the field's own rules.
  const value = field.step === 'upperCast' && typeof sent === 'string' ? readScalar(field.type, sent, options) : got;
  const isJudged = !isFilledIn || (got === false && field.default === undefined);
  const own = {
    type: field.type,
    value,
    given,
    isText: options.from,
    isSent: sent !== undefined,
    isJudged,
    isDefault: isFilledIn && field.default !== undefined,
  };
  const beforeCast = field.step === 'doubleCast' && own.isSent ? Number(sent) : undefined;
  return [...findings, ...auditRules(field, { ...own, beforeCast, isConverted: isConverted(field) }, at)];
}

export function undeclaredIn(sent, { fields }, options) {
  return Object.keys(sent).filter((key) => !fields.some((field) => inputNameOf(field, options) === key));
}

function auditShape(shape, sent, got, at): Finding[] {
  const scope = scopeOf(shape, sent, got, at);
  const findings = shape.fields.flatMap((field) => {
    const here = into(at, inputNameOf(field, at.options), {
      scope,
      field,
      isDeep: scope.isDeep && isShape(field.type),
    });
    if (Object.hasOwn(got, field.name) && got[field.name] === undefined) return finding('type', here, 'undefined');
    return auditField(field, got[field.name], here);
  });
  const undeclared = undeclaredIn(sent, shape, at.options);
  const kept = at.options.unknownKeys === 'keep' ? undeclared : [];
  if (at.options.unknownKeys === 'reject')
    findings.push(...undeclared.flatMap((key) => finding('rule', into(at, key))));
  for (const key of kept) if (!isDeepStrictEqual(got[key], sent[key])) findings.push(...finding('lost', into(at, key)));
  for (const key of Object.keys(got)) {
    if (!kept.includes(key) && !shape.fields.some(({ name }) => name === key))
      findings.push(...finding('type', into(at, key), 'undeclared'));
  }
  return findings;
}

/** Without a tag, a member may not leave out a sent key that another member declares. */
export function auditMember(union, member, sent, got, at): Finding[] {
  const findings = audit(member, sent, got, at);
  const object = isShape(member) ? containerOf(member, sent, at.options) : MISFIT;
  if (object === MISFIT || (union.tag && got[union.tag] !== undefined)) return findings;
  const rivals = union.members.flatMap((each) => each.fields ?? []).map((field) => inputNameOf(field, at.options));
  const dropped = undeclaredIn(object, member, at.options).filter((key) => rivals.includes(key));
  const kindOf = (key) => (at.options.from && reading.isBlank(object[key]) ? 'open' : 'lost');
  return [...findings, ...dropped.flatMap((key) => finding(kindOf(key), into(at, key), "another member's key"))];
}

function auditUnion(union, sent, got, at): Finding[] {
  const readings = union.members
    .filter((member) => hasOuterType(member, got))
    .map((member) => auditMember(union, member, sent, got, at));
  const weight = (findings) => findings.reduce((sum, { kind }) => sum + ({ open: 1, type: 1e4 }[kind] ?? 100), 0);
  return readings.sort((a, b) => weight(a) - weight(b))[0];
}

function auditSet(type, sent, got, at): Finding[] {
  const items = new Set(sent.map((item) => readScalar(type.item, item, at.options)));
  if (![...got].every((item) => hasOuterType(type.item, item))) return finding('type', at);
  if (!isDeepStrictEqual(got, items)) return finding('lost', at);
  // A limit may count the items before the equal ones are merged.
  return items.size < sent.length ? finding('open', at) : [];
}

export function audit(type, given, got, at): Finding[] {
  if (!hasOuterType(type, got)) return finding('type', at);
  if (type.members) return auditUnion(type, given, got, at);
  if (!(type.item || type.items || type.fields))
    return isDeepStrictEqual(got, readScalar(type, given, at.options)) ? [] : finding('lost', at);

  const sent = containerOf(type, given, at.options, at.field);
  if (sent === MISFIT) return finding('lost', at);
  if (type.fields) return auditShape(type, sent, got, at);
  if (type.kind === 'set') return auditSet(type, sent, got, at);
  const items = got instanceof Map ? Object.fromEntries(got) : got;
  if (!isDeepStrictEqual(Object.keys(items), Object.keys(sent))) return finding('lost', at);
  return Object.keys(sent).flatMap((key) => {
    const item = type.item ?? type.items[key];
    if (type.items && at.options.from && reading.isBlank(sent[key])) return finding('open', at);
    return audit(item, sent[key], items[key], into(at, key, { isDeep: false, field: undefined }));
  });
}
