import { report } from '../errors/warning.js';
import { lineageOf, ownDeclarations } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import type { Hooks } from '../model/hooks.js';
import { hooksOf } from '../model/hooks.js';
import type { RuleNode, RuleSet, Shape } from '../rule-set/rule-set.js';
import { nodesFrom } from '../rule-set/rule-set.js';
import { isKeyed } from '../values/objects.js';

/** Laravel's names and their neighbours, each with what takes its place here. */
const NOT_OURS: Readonly<Record<string, string>> = {
  rules: 'Use @Rules({ … }) on the class.',
  authorise: 'Name it authorize.',
  prepareForValidation: 'Use static prepare(input).',
  passedValidation: 'Use static after(data, context).',
  withValidator: 'Use static after(data, context).',
};

/** The other names are common words, so a method counts as a hook only where it has the looks of one. */
const LOOKS_LIKE: Readonly<Record<keyof Hooks, (parameters: number, isOutermost: boolean) => boolean>> = {
  authorize: () => true,
  prepare: (parameters, isOutermost) => isOutermost && parameters > 0,
  after: (parameters, isOutermost) => parameters > (isOutermost ? 0 : 1),
  messages: (parameters, isOutermost) => isOutermost && parameters === 0,
  labels: (parameters, isOutermost) => isOutermost && parameters === 0,
};

const notRun = (target: Class, problem: string): void => report('hook-not-run', `${target.name}: ${problem}`);

const sourcesOf = (target: Class): Class[] =>
  lineageOf(target)
    .flatMap(ownDeclarations)
    .flatMap(({ derivation }) => derivation?.source ?? []);

/** Read from its descriptor, so that no getter runs. A method that has a decorator is meant as what that says. */
function methodOf(target: Class, { model }: Shape, name: string): { length: number } | undefined {
  if (model?.unread.some((property) => property.name === name)) return undefined;
  const found = lineageOf(target)
    .map(({ prototype }) => Object.getOwnPropertyDescriptor(prototype, name))
    .findLast(Boolean);
  return typeof found?.value === 'function' ? found.value : undefined;
}

/** A class that has both may call the method from its hook. An inherited hook knows nothing of a subclass's method. */
function isMethodNewer(target: Class, name: string): boolean {
  const newest = lineageOf(target).findLast(
    (layer) => Object.hasOwn(layer, name) || Object.hasOwn(layer.prototype, name),
  );
  return newest !== undefined && !Object.hasOwn(newest, name);
}

/** `target` is the shape's class, or one that it is derived from. */
function checkNames(target: Class, shape: Shape, isOutermost: boolean): void {
  for (const source of sourcesOf(target)) checkNames(source, shape, isOutermost);
  const unlessMeant = 'If it is no hook, mark it with @Ignore().';
  const has = ([name]: [string, unknown]): boolean => name in target || name in target.prototype;
  for (const [name, fix] of Object.entries(NOT_OURS).filter(has)) {
    const own: unknown = Object.getOwnPropertyDescriptor(
      lineageOf(target).findLast((layer) => Object.hasOwn(layer, name)) ?? {},
      name,
    );
    if (own)
      notRun(target, `There is no hook \`static ${name}\`, so nothing reads it. ${fix} If it is your own, rename it.`);
    else if (methodOf(target, shape, name))
      notRun(target, `There is no hook ${name}(), so nothing calls it. ${fix} ${unlessMeant}`);
  }
  for (const [name, looksLikeHook] of Object.entries(LOOKS_LIKE).filter(has)) {
    const hook: unknown = Reflect.get(target, name);
    const method = isMethodNewer(target, name) ? methodOf(target, shape, name) : undefined;
    if (method && looksLikeHook(method.length, isOutermost))
      notRun(target, `The method ${name}() is not static, so nothing calls it. Add \`static\`. ${unlessMeant}`);
    const mayBeTexts = (name === 'messages' || name === 'labels') && isKeyed(hook);
    if (hook !== undefined && typeof hook !== 'function' && !mayBeTexts)
      notRun(target, `\`static ${name}\` is a hook's name, but no function. Make it a method, or rename it.`);
  }
}

/** `after` was written for an object that has all its fields, so it is not handed down. */
function lostAfter(target: Class): Class | undefined {
  return hooksOf(target).after ? target : sourcesOf(target).map(lostAfter).find(Boolean);
}

export function checkHooks(shape: Shape, { root }: RuleSet): void {
  const { target, partial } = shape;
  checkNames(target, shape, shape === root.shape || outermostShapes(root).includes(shape));
  const source = lostAfter(target);
  if (source && source !== target)
    notRun(
      target,
      `It is derived from ${source.name}, whose \`after\` hook does not run for it. Give it its own, or an empty \`static after() {}\`.`,
    );
  else if (source && partial)
    notRun(
      target,
      'Its `after` hook does not run inside a deep partial class. Declare that field again there, with a class of its own.',
    );
}

/** The classes that are inside no other class. */
export function outermostShapes(root: RuleNode): Shape[] {
  return nodesFrom(root, ({ shape }) => !shape?.model).flatMap(({ shape }) => (shape?.model ? [shape] : []));
}

/** `asked` are the classes whose hook a route asks. */
export function checkAuthorize({ shapes }: RuleSet, asked: readonly Class[]): void {
  for (const { target, model } of shapes) {
    const { authorize } = hooksOf(target);
    if (model && authorize && !asked.some((each) => hooksOf(each).authorize === authorize))
      notRun(
        target,
        `Its \`authorize\` hook is not asked inside ${asked.map(({ name }) => name).join(' or ')}. Give that class this hook, or nest a class without it.`,
      );
  }
}
