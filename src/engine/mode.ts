import type { Reading } from '../kinds/kind.js';
import { isFromServer } from '../model/handed-over.js';
import type { ShapeField } from '../rule-set/rule-set.js';

export interface Mode {
  readonly form: Reading['form'];
  /** Whether rules and hooks run, beside the type checks. */
  readonly rules: boolean;
  /** The app itself made the input, so it may hold the fields that a request fills from elsewhere. */
  readonly trusted: boolean;
}

export const FROM_JSON: Mode = { form: 'json', rules: true, trusted: false };
export const FROM_TEXT: Mode = { form: 'text', rules: true, trusted: false };

/** A small number that tells modes apart. */
export function modeKey({ form, rules, trusted }: Mode): number {
  return (form === 'json' ? 0 : form === 'text' ? 4 : 8) + (rules ? 2 : 0) + (trusted ? 1 : 0);
}

export const keyOf = (field: ShapeField, form: Mode['form']): string =>
  form === 'held' ? field.model.name : field.inputName;

/** A field that a request fills from elsewhere has that source's form. */
export function modeOf({ model: { source, load } }: ShapeField, mode: Mode): Mode {
  if (source === undefined || mode.form === 'held' || mode.trusted) return mode;
  return { ...mode, form: source.from === 'server' || (source.from === 'request' && !load) ? 'held' : 'text' };
}

export const isSourced = (field: ShapeField, mode: Mode): boolean => modeOf(field, mode) !== mode;

export const isStripped = ({ model }: ShapeField, { form, trusted }: Mode): boolean =>
  model.stripped === true && form !== 'held' && !trusted;

/** Whether the field's value is the app's own object, which nothing reads, copies or checks. */
export const takesAsItIs = ({ model }: ShapeField, { form, trusted }: Mode): boolean =>
  isFromServer(model) || (model.load !== undefined && (form === 'held' || trusted));
