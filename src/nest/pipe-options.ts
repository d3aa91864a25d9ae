import { type DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import type { ValidationError } from '../errors/validation-error.js';
import { checkOptions } from '../model/check-options.js';
import type { Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { definedOnly } from '../values/objects.js';

const NO_REQUEST = 'A pipe is not given the request.';
const USE_PARTIAL = 'Use PartialType(), PartialOf() or @IsOptional().';
const USE_FORMAT = 'Shape the answer with errorFormat: (error) => body.';
const USE_INSTALLED = 'The records of the installed package are read.';

/** Options that have no meaning here, with what to do in their place. Each may still be given as `false`. */
const UNSUPPORTED = {
  skipMissingProperties: USE_PARTIAL,
  skipNullProperties: USE_PARTIAL,
  skipUndefinedProperties: USE_PARTIAL,
  stopAtFirstError: 'Put @Bail() on a field.',
  exceptionFactory: `${USE_FORMAT} Set its status with errorHttpStatusCode.`,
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
  /** `true` is `unknownKeys: 'strip'`, the default, and `false` is `'keep'`. */
  whitelist?: boolean;
  /** `true` is `unknownKeys: 'reject'`. */
  forbidNonWhitelisted?: boolean;
  /** A handler always gets instances. */
  transform?: true;
  transformOptions?: { enableImplicitConversion?: boolean; exposeDefaultValues?: true; exposeUnsetFields?: false };
  /** Either way, what is no object is refused, and a class that declares nothing is a `DefinitionError`. */
  forbidUnknownValues?: boolean;
  /** An error never holds the input. */
  validationError?: { target?: false; value?: false };
  /** Default: 422. */
  errorHttpStatusCode?: number;
  /** The type to check in place of the parameter's own, such as `[Item]` for a list. */
  expectedType?: TypeInput;
  /** Checks the values of custom parameter decorators too. */
  validateCustomDecorators?: boolean;
}

export interface PipeSettings extends Pick<TypedRequestPipeOptions, 'expectedType' | 'validateCustomDecorators'> {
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
}: TypedRequestPipeOptions): Options['unknownKeys'] {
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
    transformOptions: { enableImplicitConversion, ...transformOptions } = {},
    validationError = {},
    errorHttpStatusCode: status = 422,
    expectedType,
    validateCustomDecorators,
    ...rest
  } = given;
  const hint = 'Of these, `groups` is an option of the pipe, and @Exclude() on a class keeps only what is exposed.';
  checkGroup('transformOptions', transformOptions, { exposeDefaultValues: true }, hint);
  checkGroup('validationError', validationError, {}, 'An error never holds the input.');
  if (!(status >= 400 && status < 500)) throw mistake('The option errorHttpStatusCode must be from 400 to 499.');

  const own = Object.fromEntries(Object.entries(definedOnly(rest)).filter(([key]) => !Object.hasOwn(UNSUPPORTED, key)));
  const implied: Options = { absent: 'refuse', coerce: enableImplicitConversion, unknownKeys: unknownKeysOf(given) };
  const options: Options = { ...definedOnly(implied), ...own };
  checkOptions(options);
  return { options, status, expectedType, validateCustomDecorators };
}
