import { report } from '../errors/warning.js';
import { classOptionsOf } from '../model/declarations.js';
import { fieldOf, hasRule, type RuleNode, type RuleSet } from '../rule-set/rule-set.js';

/** Whether a field lets in what its type in the source denies, and what that type passes over. */
export function checkSourceType(node: RuleNode): void {
  const field = fieldOf(node);
  if (field === undefined) return;
  const { label, model } = field;
  const {
    name,
    denies = [],
    doubts = [],
    hasDefault,
    partial,
    cast,
    transformsIn,
    skipsNullish,
    sampleDefault,
  } = model;
  // With @Field, the type in the source is not used.
  for (const { code, message } of model.reflected ? doubts : [])
    if (code === 'rules-left-behind') report(code, `${label}: ${message}`);
  if (transformsIn.length > 0) return;

  if (denies.includes('absence') && node.optional && !hasDefault && !partial) {
    const fix = `Write \`${name}?:\`, or give it a default.`;
    report('optional-type', `${label}: It may be absent, which its type does not allow. ${fix}`);
  }
  // @IsOptional always lets null in, so a class cannot say less with it.
  const takesNull = hasRule(node, 'nullable') && !skipsNullish && !cast;
  if (denies.includes('null') && (takesNull || (hasDefault && sampleDefault === null))) {
    const fix = `Add \`| null\` to the type, or remove ${takesNull ? 'what allows null' : 'the default'}.`;
    report('optional-type', `${label}: It may be null, which its type does not allow. ${fix}`);
  }
}

export function checkEnumSpelling({ type, owner }: RuleNode): void {
  if (type.kind !== 'enum' || !type.cases.mayBePure || owner?.shape.options.exact) return;
  report(
    'enum-spelling',
    `${owner?.label}: Its enum comes from a declaration file and takes numbers, while an enum without values takes names in your own source. Say which: @Field(t.enum(Enum)) or exact: true for numbers, and @Field(t.enum(Enum, { by: 'name' })) for names.`,
  );
}

/** Names and enums go with each key. These hold for a whole object. */
const FOR_AN_OBJECT = ['unknownKeys', 'exact', 'coerce', 'trim', 'absent', 'blanks', 'immutable'] as const;

/** An object with keys from several classes is read as the class around it is. */
export function checkMixedOptions({ shape, owner }: RuleNode, { options }: RuleSet): void {
  if (shape === undefined || shape.model) return;
  const origins = new Set(shape.fields.flatMap(({ model }) => model.origin ?? []));
  if (origins.size < 2) return;
  for (const origin of origins) {
    const own = classOptionsOf(origin);
    // One that is set for the whole input may be the route's, which beats any class.
    const lost = FOR_AN_OBJECT.find(
      (key) => own[key] !== undefined && own[key] !== shape.options[key] && options[key] === undefined,
    );
    if (lost)
      report(
        'rules-left-behind',
        `${owner?.label}: Its type mixes ${origin.name} with another class, so the option ${lost} of ${origin.name} does not hold. Declare a class with these keys and that option.`,
      );
  }
}
