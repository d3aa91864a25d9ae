import { isList } from '../model/field-type.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { isKeyed, isPlainObject, isThenable, mapValues, setOwn } from '../values/objects.js';
import { Misfit, NOT_LOADED } from './misfit.js';
import { isUnloaded, loadedItems, unwrapped } from './relations.js';
import { readProperty } from './source.js';
import { membersFor } from './union-member.js';

// A class's getters and methods need an object of that class to run on, and a response is written from rows.

/** Where the getter stands in the response. */
type Path = readonly (string | number)[];

const isInheritedBy = (view: object, name: string): boolean => name in view && !(name in Object.prototype);

function emptyView({ target, model }: Shape, source: object): object {
  const view = Object.create(target.prototype);
  for (const name of model?.ignored ?? [])
    if (!isInheritedBy(view, name)) setOwn(view, name, readProperty(source, name));
  return view;
}

/** The row's declared properties on an object of the class. What is nested stays as it is. */
export function asInstance(shape: Shape, source: object): object {
  if (source instanceof shape.target) return source;
  const view = emptyView(shape, source);
  for (const { model } of shape.fields)
    if (!isInheritedBy(view, model.name)) setOwn(view, model.name, readProperty(source, model.name));
  return view;
}

function viewOf(node: RuleNode | undefined, given: unknown, name: string, path: Path): unknown {
  if (node === undefined || typeof given !== 'object' || given === null) return given;
  const value = unwrapped(given);
  if (isThenable(value) || isUnloaded(value)) throw new Misfit(path, `it reads "${name}", and ${NOT_LOADED}`);
  const { members, shape, item, items, type } = node;
  if (members) {
    const fits = (member: RuleNode): boolean =>
      Array.isArray(value) ? isList(member.type.kind) : isPlainObject(value) && member.shape !== undefined;
    return viewOf(membersFor(node, value).find(fits), value, name, path);
  }
  if (shape) return isKeyed(value) && !shape.rest ? asDeepInstance(shape, value, path) : value;
  const inside = (each: unknown, index = -1): unknown => viewOf(items?.[index] ?? item, each, name, path);
  if (isList(type.kind)) {
    const all = (Array.isArray(value) ? value : loadedItems(value))?.map(inside);
    return all && type.kind === 'set' ? new Set(all) : (all ?? value);
  }
  if (type.kind === 'map' && value instanceof Map) return new Map([...value].map(([key, each]) => [key, inside(each)]));
  return type.kind === 'record' && isPlainObject(value) ? mapValues(value, (each) => inside(each)) : value;
}

/** The same at every depth, so that one getter can use another's. Each property is made when it is read, as rows have cycles. */
export function asDeepInstance(shape: Shape, source: object, path: Path): object {
  if (shape.model && source instanceof shape.target) return source;
  const view = shape.model ? emptyView(shape, source) : {};
  for (const { model, node } of shape.fields) {
    const { name } = model;
    if (isInheritedBy(view, name)) continue;
    const hold = (value: unknown): unknown => {
      Object.defineProperty(view, name, { value, enumerable: true, configurable: true, writable: true });
      return value;
    };
    const get = (): unknown => hold(viewOf(node, readProperty(source, name), name, path));
    Object.defineProperty(view, name, { get, set: hold, enumerable: true, configurable: true });
  }
  return view;
}
