import { classOptionsOf } from '../../model/declarations.js';
import { textsOf } from '../../model/hooks.js';
import type { Texts } from '../../model/options.js';
import { fieldIndexes } from '../../rule-set/names.js';
import { getOwn } from '../../values/objects.js';
import { holdsItems } from '../plan/step.js';
import type { Entry, Key, Run } from '../run.js';

interface Scope {
  readonly texts: Texts;
  /** The ways to write the path from here, the most exact first. */
  readonly paths: readonly string[];
}

/** Where a message or a label for a value may be written, the strongest first: route, classes from the outside in, app. */
export function scopesOf(kind: 'messages' | 'labels', up: Entry | undefined, key: Key | undefined, run: Run): Scope[] {
  const scopes: Scope[] = [];
  const add = (texts: Texts | undefined, paths: readonly string[]): void =>
    void (texts && scopes.unshift({ texts, paths }));
  let paths: string[] = up === undefined && key !== undefined ? [String(key)] : [];
  for (let place = up, name = key; place !== undefined; name = place.key, place = place.up) {
    const sent = String(name);
    const hasItems = holdsItems(place.step);
    const { shape } = place.step.node;
    const model = shape?.fields[fieldIndexes(shape).get(sent) ?? -1]?.model;
    const property = model?.name ?? sent;
    const spellings = [sent, property, hasItems ? '*' : sent, hasItems ? '*' : property];
    paths = spellings.map((spelling, index) => (paths.length > 0 ? `${spelling}.${paths[index]}` : spelling));
    const target = shape?.model ? shape.target : model?.origin;
    if (target === undefined) continue;
    add(textsOf(target, kind), paths);
    add(classOptionsOf(target)[kind], paths);
  }
  const { app, route } = run.environment.layers;
  add(route[kind], paths);
  const appTexts = app[kind];
  return appTexts ? [...scopes, { texts: appTexts, paths }] : scopes;
}

function firstText(
  scopes: readonly Scope[],
  keysIn: (paths: readonly string[]) => readonly string[],
): string | undefined {
  const texts = scopes.flatMap(({ texts, paths }) => keysIn(paths).map((key) => getOwn(texts, key)));
  return texts.find((text) => typeof text === 'string');
}

/** A message for the field beats one for the rule everywhere. */
export function customMessage(scopes: readonly Scope[], rule: string, variant: string): string | undefined {
  return (
    firstText(scopes, (paths) => paths.map((path) => `${path}.${rule}`)) ??
    firstText(scopes, (paths) => paths) ??
    firstText(scopes, () => [variant, rule])
  );
}

export function customLabel(scopes: readonly Scope[]): string | undefined {
  return firstText(scopes, (paths) => paths);
}
