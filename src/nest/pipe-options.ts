import type { ValidationError as FieldError } from 'class-validator';
import { type DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import type { ValidationError } from '../errors/validation-error.js';
import { checkOptions } from '../model/check-options.js';
import type { Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { deepEqual } from '../values/equality.js';
import { definedOnly } from '../values/objects.js';

const NO_REQUEST = 'A pipe is not given the request.';
const USE_FORMAT = 'Shape the answer with errorFormat: (error) => body.';
const USE_INSTALLED = 'The records of the installed package are read.';

/** Options that have no meaning here, with what to do in their place. Each may still be given as `false`. */
const UNSUPPORTED = {
  skipNullProperties: 'Use skipMissingProperties, or @IsOptional().',
  disableErrorMessages: USE_FORMAT,
  dismissDefaultMessages: USE_FORMAT,
  maxErrorMessagesLength: 'Use maxErrors.',
  enableDebugMessages: 'A mistake in a class is always reported.',
  validatorPackage: USE_INSTALLED,
  transformerPackage: USE_INSTALLED,
  methods: NO_REQUEST,
  precognition: NO_REQUEST,
  currentPassword: NO_REQUEST,
  can: `${NO_REQUEST} Use a guard.`,
  onError: 'The pipe throws, and an exception filter can catch that.',
};

type Unsupported = keyof typeof UNSUPPORTED;

/** Our options, and those of `ValidationPipe` that have a meaning here. */
export interface TypedRequestPipeOptions
  extends Omit<Options, Unsupported | 'errorFormat' | 'locale' | 'timeZone'>,
    Partial<Record<Unsupported, false>> {
  errorFormat?:
    | 'laravel'
    | 'problem'
    | ((error: ValidationError) => string | object)
    | { type: TypeInput; write: (error: ValidationError) => unknown };
  locale?: string;
  timeZone?: string;
  /** `false` is `unknownKeys: 'keep'`. */
  whitelist?: boolean;
  /** Makes what is thrown, of errors in class-validator's form. */
  exceptionFactory?: ((errors: FieldError[]) => unknown) | false;
  /** `true` is `unknownKeys: 'reject'`. */
  forbidNonWhitelisted?: boolean;
  /** A handler always gets instances. */
  transform?: true;
  transformOptions?: {
    enableImplicitConversion?: boolean;
    excludeExtraneousValues?: boolean;
    groups?: readonly string[];
    exposeDefaultValues?: true;
    exposeUnsetFields?: false;
  };
  /** Either way, what is no object is refused, and a class that declares nothing is a `DefinitionError`. */
  forbidUnknownValues?: boolean;
  /** Only the errors that `exceptionFactory` gets hold a value. */
  validationError?: { target?: false; value?: boolean };
  /** Default: 422. */
  errorHttpStatusCode?: number;
  /** The type to check in place of the parameter's own, such as `[Item]` for a list. */
  expectedType?: TypeInput;
  /** Checks the values of custom parameter decorators too. */
  validateCustomDecorators?: boolean;
}

export interface PipeSettings
  extends Pick<TypedRequestPipeOptions, 'expectedType' | 'validateCustomDecorators' | 'exceptionFactory'> {
  readonly withValues: boolean;
  readonly options: Options;
  readonly status: number;
}

const mistake = (problem: string): DefinitionError => definitionErrorAt('TypedRequestPipe', problem);

/** Refuses each key of a group of options that asks for anything but what is done anyway. */
function checkGroup(name: string, group: object, usual: Record<string, boolean>, hint: string): void {
  for (const [key, value] of Object.entries(definedOnly(group))) {
    if (value !== (usual[key] ?? false)) throw mistake(`The option ${name}.${key} is not supported. ${hint}`);
  }
}

function unknownKeysOf({
  whitelist,
  forbidNonWhitelisted,
  unknownKeys,
  transformOptions,
}: TypedRequestPipeOptions): Options['unknownKeys'] {
  // What is not exposed is gone before class-validator could keep or refuse it.
  if (transformOptions?.excludeExtraneousValues) return unknownKeys;
  const asked = new Set([unknownKeys]);
  if (forbidNonWhitelisted) asked.add('reject');
  if (whitelist === false) asked.add('keep');
  if (whitelist && !asked.has('reject')) asked.add('strip');
  asked.delete(undefined);
  if (asked.size > 1)
    throw mistake('The options whitelist, forbidNonWhitelisted and unknownKeys disagree. Give unknownKeys alone.');
  return [...asked][0];
}

function checkSupported(given: TypedRequestPipeOptions): void {
  for (const [key, fix] of Object.entries(UNSUPPORTED)) {
    if (given[key as Unsupported]) throw mistake(`The option ${key} is not supported. ${fix}`);
  }
  if ((given.transform as unknown) === false)
    throw mistake('A handler always gets instances and converted values. Leave out transform: false.');
  for (const key of ['locale', 'timeZone'] as const) {
    if (typeof given[key] === 'function') throw mistake(`The option ${key} must be a string. ${NO_REQUEST}`);
  }
  if (given.locales && given.locale === undefined)
    throw mistake(`The option locales needs the option locale to choose among them. ${NO_REQUEST}`);
}

export function settingsOf(given: TypedRequestPipeOptions): PipeSettings {
  checkSupported(given);
  const {
    whitelist,
    forbidNonWhitelisted,
    transform,
    forbidUnknownValues,
    transformOptions: { enableImplicitConversion, excludeExtraneousValues, groups, ...transformOptions } = {},
    validationError = {},
    exceptionFactory,
    errorHttpStatusCode: status = 422,
    expectedType,
    validateCustomDecorators,
    ...rest
  } = given;
  if (groups && !deepEqual(groups, given.groups))
    throw mistake('One list of groups serves both libraries. Give transformOptions.groups as the option groups too.');
  if (exceptionFactory && given.errorFormat)
    throw mistake('The options exceptionFactory and errorFormat both shape the answer. Give one.');
  const hint = 'A default always fills a key that is left out, and @Exclude() on a class keeps only what is exposed.';
  checkGroup('transformOptions', transformOptions, { exposeDefaultValues: true }, hint);
  const { value: withValues = true, ...more } = validationError;
  checkGroup('validationError', exceptionFactory ? more : validationError, {}, 'An error never holds the input.');
  if (!(status >= 400 && status < 500)) throw mistake('The option errorHttpStatusCode must be from 400 to 499.');

  const own = Object.fromEntries(Object.entries(definedOnly(rest)).filter(([key]) => !Object.hasOwn(UNSUPPORTED, key)));
  const implied: Options = {
    absent: 'refuse',
    coerce: enableImplicitConversion,
    unknownKeys: unknownKeysOf(given),
    whitelist: whitelist || undefined,
    excludeExtraneousValues,
  };
  const options: Options = { ...definedOnly(implied), ...own };
  checkOptions(options);
  return { options, status, expectedType, validateCustomDecorators, exceptionFactory, withValues };
}
