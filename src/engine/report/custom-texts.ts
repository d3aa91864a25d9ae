import { classOptionsOf } from '../../model/declarations.js';
import { textsOf } from '../../model/hooks.js';
import type { Texts } from '../../model/options.js';
import { fieldIndexes } from '../../rule-set/names.js';
import { getOwn, isKeyed } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { holdsItems } from '../plan/step.js';
import type { Entry, Key, Run } from '../run.js';
import { keysFor, languageIn } from './language.js';

interface Scope {
  readonly texts: Texts;
  /** The tag that the texts stand under, if any. */
  readonly language?: string;
  /** The ways to write the path from here, the most exact first. */
  readonly paths: readonly string[];
}

const languagesOf = remembering((texts: Texts) => Object.keys(texts).filter((key) => isKeyed(texts[key])));

/** Those in the request's language go before those in none, and English stands behind both. */
function byLanguage(texts: Texts, paths: readonly string[], { environment }: Run): Scope[] {
  const languages = languagesOf(texts);
  if (languages.length === 0) return [{ texts, paths }];
  const under = (tag: string | undefined): Scope[] =>
    keysFor(tag, languages).map((language) => ({ texts: texts[language] as Texts, paths, language }));
  return [...under(languageIn(environment, languages)), { texts, paths }, ...under('en')];
}

/** Where a message or a label for a value may be written, the strongest first: route, classes from the outside in, app. */
export function scopesOf(kind: 'messages' | 'labels', up: Entry | undefined, key: Key | undefined, run: Run): Scope[] {
  const scopes: Scope[] = [];
  const add = (texts: Texts | undefined, paths: readonly string[]): void =>
    void (texts && scopes.unshift(...byLanguage(texts, paths, run)));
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
  return appTexts ? [...scopes, ...byLanguage(appTexts, paths, run)] : scopes;
}

export interface Text {
  readonly text: string;
  readonly language?: string;
}

function firstText(
  scopes: readonly Scope[],
  keysIn: (paths: readonly string[]) => readonly string[],
): Text | undefined {
  for (const { texts, paths, language } of scopes) {
    const text = keysIn(paths)
      .map((key) => getOwn(texts, key))
      .find((each) => typeof each === 'string');
    if (text !== undefined) return { text, language };
  }
  return undefined;
}

/** A message for the field beats one for the rule everywhere. */
export function customMessage(scopes: readonly Scope[], rule: string, variant: string): Text | undefined {
  return (
    firstText(scopes, (paths) => paths.map((path) => `${path}.${rule}`)) ??
    firstText(scopes, (paths) => paths) ??
    firstText(scopes, () => [variant, rule])
  );
}

export function customLabel(scopes: readonly Scope[]): string | undefined {
  return firstText(scopes, (paths) => paths)?.text;
}
