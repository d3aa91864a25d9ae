import {
  type ArgumentMetadata,
  BadRequestException,
  HttpException,
  type PipeTransform,
  UnprocessableEntityException,
} from '@nestjs/common';
import { execute } from '../engine/execute.js';
import { checkNeeds } from '../engine/plan/plan.js';
import type { ValidationError } from '../errors/validation-error.js';
import { readTextParts } from '../express/request/multipart.js';
import { nothingFor } from '../express/request/request-reader.js';
import { bodyOf } from '../express/response/respond.js';
import type { Setup } from '../express/routes/route-spec.js';
import { isText } from '../model/check-options.js';
import type { Class } from '../model/field-type.js';
import type { TypeInput } from '../model/t.js';
import { andThen } from '../values/eventual.js';
import { type HiddenSlot, hiddenSlot } from '../values/hidden-slot.js';
import { getOwn, isKeyed } from '../values/objects.js';
import { isBlankText } from '../wire/scalars.js';
import { isCheckable, isPrimitive, setUpArgument } from './argument.js';
import { errorTree } from './error-tree.js';
import { type PipeSettings, settingsOf, type TypedRequestPipeOptions } from './pipe-options.js';

/** What each instance was made of, so that a second pipe on a parameter also reads what the client sent. */
const madeFrom = hiddenSlot<unknown>();
const frozenFrom = new WeakMap<object, unknown>();
const originsFor = (made: object): HiddenSlot<unknown> => (Object.isExtensible(made) ? madeFrom : frozenFrom);

/** Of the body parsers, only multer makes an object without a prototype. */
const isFromMulter = (body: unknown): boolean => isKeyed(body) && Object.getPrototypeOf(body) === null;

/**
 * Takes the place of NestJS's `ValidationPipe`, for bodies, queries and route parameters. Bad input is a 422.
 *
 * @example
 * app.useGlobalPipes(new TypedRequestPipe({ unknownKeys: 'reject' }));
 */
export class TypedRequestPipe implements PipeTransform {
  private readonly settings: PipeSettings;
  /** For a whole body, query or set of parameters, and for one value by its name. */
  private readonly wholes = new Map<unknown, Setup>();
  private readonly named = new Map<TypeInput, Map<string, Setup>>();

  constructor(options: TypedRequestPipeOptions = {}) {
    this.settings = settingsOf(options);
  }

  async transform(value: unknown, { type: place, metatype, data }: ArgumentMetadata): Promise<unknown> {
    const { expectedType, validateCustomDecorators } = this.settings;
    if (place === 'custom' && !validateCustomDecorators) return value;
    const name = (place !== 'custom' && data) || undefined;
    const known = name === undefined ? this.wholes.get(expectedType ?? metatype) : undefined;
    const type = expectedType ?? (known || isCheckable(metatype, name) ? (metatype as Class) : undefined);
    if (type === undefined) return value;

    const sent =
      typeof value === 'object' && value !== null ? (madeFrom.get(value) ?? frozenFrom.get(value) ?? value) : value;
    if (known || !isPrimitive(type)) return this.check(known ?? this.setupFor(type, name), name, place, sent, false);
    // Compilers do not record whether a parameter is optional, and a DefaultValuePipe may come next.
    if (sent === undefined || (type === String && isBlankText(sent))) return sent;
    const isWildcard = place === 'param' && Array.isArray(sent);
    const text = isWildcard ? sent.join('/') : sent;
    // Nothing tells a form's value from one in JSON, and a ParseIntPipe may come next.
    const isSpelt = type !== String && typeof text === 'string' && !isBlankText(text);
    return this.check(this.setupFor(type, name ?? place), name ?? place, place, text, isSpelt);
  }

  private check(setup: Setup, name: string | undefined, place: string, sent: unknown, isSpelt: boolean): unknown {
    const { options, json } = setup;
    const isMultipart = place === 'body' && isFromMulter(sent);
    const plan =
      place === 'query' || place === 'param' || isMultipart || isSpelt || isText(options) ? setup.text : json;
    checkNeeds(plan, options);
    const { root } = plan.ruleSet;
    const node = name === undefined ? root : (root.shape?.fields[0]?.node ?? root);
    const input = sent === undefined ? nothingFor(node) : isMultipart ? readTextParts(sent) : sent;
    const whole = name === undefined ? input : { [name]: input };
    return andThen(execute(plan, whole, setup), (result) => {
      if (!result.success)
        return andThen(this.exceptionFor(result.error, setup, whole), (error) => Promise.reject(error));
      const checked = name === undefined ? result.data : getOwn(result.data, name);
      if (typeof checked === 'object' && checked !== null) originsFor(checked).set(checked, sent);
      return checked;
    });
  }

  private setupFor(type: TypeInput, name: string | undefined): Setup {
    const known = name === undefined ? undefined : this.named.get(type)?.get(name);
    if (known) return known;
    const setup = setUpArgument(type, name, this.settings.options);
    if (name === undefined) this.wholes.set(type, setup);
    else this.named.set(type, (this.named.get(type) ?? new Map()).set(name, setup));
    return setup;
  }

  private exceptionFor(cause: ValidationError, setup: Setup, sent: unknown): unknown {
    const { status, exceptionFactory, withValues } = this.settings;
    if (exceptionFactory) return exceptionFactory(errorTree(cause, sent, withValues));
    const body = bodyOf(cause, setup, undefined as never, status) as object;
    // Exception filters catch by class.
    if (status === 422) return new UnprocessableEntityException(body, { cause });
    return status === 400 ? new BadRequestException(body, { cause }) : new HttpException(body, status, { cause });
  }
}
