// Reason: in class-validator 0.14.1 the record of `@IsOptional` has no name, and only its function tells it from `@ValidateIf`.
// Safe side: any other function is a condition, which is asked for each input.

// `(object, value) => object[key] !== null && object[key] !== undefined` without its spaces, as a minifier may also write it.
const READ = String.raw`[\w$]+\[[\w$]+\]`;
const NOTHING = '(?:null|undefined|void0)';
const COMPARISON = `(?:${READ}!==?${NOTHING}|${NOTHING}!==?${READ})`;
const HEAD = String.raw`(?:function)?\(?[\w$]+(?:,[\w$]+)?\)?(?:=>)?(?:\{return)?`;
const IS_OPTIONAL_SOURCE = new RegExp(String.raw`^${HEAD}${COMPARISON}(?:&&${COMPARISON})?;?\}?$`);

interface ConditionRecord {
  readonly name?: string;
  readonly propertyName: string;
  readonly constraints?: unknown[];
}

export function isIsOptional({ name, constraints, propertyName }: ConditionRecord): boolean {
  if (name !== undefined) return name === 'isOptional';
  const condition = constraints?.[0] as (object: object, value: unknown) => boolean;
  if (!IS_OPTIONAL_SOURCE.test(String(condition).replace(/\s/g, ''))) return false;
  // Such a function has no effects, so it may be asked which key it reads.
  const holdsFor = (value: unknown): boolean => condition({ [propertyName]: value }, value);
  try {
    return holdsFor(0) && !holdsFor(null) && !holdsFor(undefined);
  } catch {
    return false;
  }
}
