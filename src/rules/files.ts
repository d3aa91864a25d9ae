import { DefinitionError } from '../errors/definition-error.js';
import { COMPOUND_FILE, COMPOUND_KINDS, clientExtension, type FileKind, RASTER_IMAGES } from '../files/file-kinds.js';
import { UploadedFile } from '../files/uploaded-file.js';
import type { RuleOptions } from '../model/rule.js';
import { t } from '../model/t.js';
import {
  choice,
  listOf,
  namedArguments,
  numberArgument,
  type OneOrMany,
  printNamed,
  valuesParam,
} from './arguments.js';
import { defineRule } from './define-rule.js';

export const FileType = defineRule('file', {
  implies: () => t.file,
  onType: ({ kind }) => (kind === 'file' ? 'same' : undefined),
  check: () => (value) => value instanceof UploadedFile,
});

/** An SVG can hold a script, so it passes only with `allow_svg`. */
export const Image = defineRule('image', {
  type: t.file,
  itemwise: true,
  check(svg?: 'allow_svg') {
    const extensions = choice(svg, ['allow_svg']) ? [...RASTER_IMAGES, 'svg'] : RASTER_IMAGES;
    // A signature is easily pasted in front of anything. A real image also has a size.
    return ({ extension, width }) => extensions.includes(extension) && (extension === 'svg' || Boolean(width));
  },
});

const ALIASES = new Map([
  ['jpeg', 'jpg'],
  ['jpe', 'jpg'],
  ['tiff', 'tif'],
  ['htm', 'html'],
  ['heif', 'heic'],
  ['mpeg', 'mpg'],
]);

const extensionsIn = (names: OneOrMany<string>): string[] =>
  listOf(names).map((name) => name.toLowerCase().replace(/^\./, ''));

/** The name of the compound file also stands for the formats that are kept in one. */
function withCompoundKinds(names: string[], key: keyof FileKind): string[] {
  return names.includes(COMPOUND_FILE[key])
    ? [...names, ...[...COMPOUND_KINDS.values()].map((kind) => kind[key])]
    : names;
}

/** By content, with the types named by their extensions. */
export const Mimes = defineRule<OneOrMany<string>, UploadedFile>('mimes', {
  type: t.file,
  itemwise: true,
  params: valuesParam,
  check(...names: OneOrMany<string>) {
    const usual = extensionsIn(names).map((name) => ALIASES.get(name) ?? name);
    const extensions = withCompoundKinds(usual, 'extension');
    return ({ extension }) => extensions.includes(extension);
  },
});

export const Mimetypes = defineRule<OneOrMany<string>, UploadedFile>('mimetypes', {
  type: t.file,
  itemwise: true,
  params: valuesParam,
  check(...names: OneOrMany<string>) {
    const named = listOf(names).map((name) => name.toLowerCase());
    const types = withCompoundKinds(named, 'mimetype');
    return ({ mimetype }) => types.includes(mimetype) || types.includes(mimetype.replace(/\/.*/, '/*'));
  },
});

/** By the name that the client gave. It says nothing of the content, so use `mimes` beside it. */
export const Extensions = defineRule<OneOrMany<string>, UploadedFile>('extensions', {
  type: t.file,
  itemwise: true,
  params: valuesParam,
  check(...names: OneOrMany<string>) {
    const extensions = extensionsIn(names);
    return ({ originalname }) => extensions.includes(clientExtension(originalname));
  },
});

type DimensionName = 'width' | 'height' | 'ratio' | `${'min' | 'max'}${'Width' | 'Height' | 'Ratio'}`;

/** Pixels, and ratios of width to height such as `3 / 2`. */
export type DimensionLimits = { readonly [Name in DimensionName]?: number } & RuleOptions;

const DIMENSION_NAMES = ['width', 'height', 'ratio'].flatMap((name) => [name, `min_${name}`, `max_${name}`]);

function parseDimensions(args: string[]): [DimensionLimits] {
  const limits = Object.entries(namedArguments(args, DIMENSION_NAMES)).map(([name, text]) => {
    const [above, below = '1'] = String(text).split('/');
    return [name, numberArgument(above) / numberArgument(below)];
  });
  return [Object.fromEntries(limits)];
}

export const Dimensions = defineRule<[limits: DimensionLimits], UploadedFile>('dimensions', {
  type: t.file,
  itemwise: true,
  parse: parseDimensions,
  print: printNamed,
  params: (limits) => ({ limits: printNamed(limits) }),
  check(limits: DimensionLimits | undefined = undefined) {
    if (printNamed(limits).length === 0) throw new DefinitionError('It needs at least one limit.');
    namedArguments(printNamed(limits), DIMENSION_NAMES);
    const { minWidth, maxWidth, minHeight, maxHeight, minRatio, maxRatio, ...exact } = limits as DimensionLimits;
    const fits = (size: number, wanted = size, min = 0, max = Infinity, slack = 0): boolean =>
      Math.abs(size - wanted) <= slack && size >= min && size <= max;
    return ({ width, height }) => {
      if (!width || !height) return false;
      // Whole pixels cannot meet every ratio exactly.
      const ratioFits = fits(width / height, exact.ratio, minRatio, maxRatio, 1 / (Math.max(width, height) + 1));
      return (
        ratioFits && fits(width, exact.width, minWidth, maxWidth) && fits(height, exact.height, minHeight, maxHeight)
      );
    };
  },
});
