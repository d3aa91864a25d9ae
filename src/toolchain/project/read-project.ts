import { dirname, extname } from 'node:path';
import type { SourceFile, StringLiteral } from 'typescript/ast';
import { type API, formatDiagnostics, type Program } from 'typescript/sync';
import { CLASS_REGISTRY } from '../../model/generated-names.js';
import { Analysis, mayTakeInput } from '../../reflect/analysis.js';
import type { OwnFile } from '../../reflect/import-graph.js';
import { readText, stampOf } from '../files.js';
import { basisOf, type FileRecord, hashOf, type ProjectRecord } from './project-cache.js';
import { affectedBy, DECLARES_GLOBALS, globalFiles, hasSameForeignFiles, leadsOf, reachable } from './stale-files.js';
import type { Config } from './tsconfig.js';

export interface Reading {
  readonly record: ProjectRecord;
  /** The text of each own file that the record stands for. */
  readonly sources: ReadonlyMap<string, string>;
}

/** A class that cannot be imported is handed over in a registry, which changes files other than the one that needs it. */
const usesRegistry = ({ text }: { text: string }): boolean =>
  text.includes(CLASS_REGISTRY) || text.includes('$t.registered(');

/** Whether a result rests on more than what its file imports, so that no part of the project can be analysed alone. */
const isEntangled = (records: ProjectRecord['own']): boolean =>
  Object.values(records).some(({ changes }) => changes?.restOnAllFiles || changes?.insertions.some(usesRegistry));

/** The reading that an earlier record stands for, if no file has changed since. It needs no program. */
export function unchangedSince(api: API, record: ProjectRecord, config: Config): Reading | undefined {
  const names = Object.keys(record.own);
  if (record.roots !== hashOf(config.fileNames.join()) || record.basis !== basisOf(config, names)) return undefined;
  if (Object.entries(record.foreign).some(([name, stamp]) => stampOf(name) !== stamp)) return undefined;
  const sources = new Map(names.map((name) => [name, readText(name)]));
  if ([...sources].some(([name, text]) => record.own[name]?.hash !== hashOf(text))) return undefined;
  const leads = leadsOf(api, config, record.own);
  return names.every((name) => record.own[name]?.leads === leads.get(name)) ? { record, sources } : undefined;
}

/** Works out the transform for a program. From an earlier record it takes whatever the edits since cannot affect. */
export class ProjectReader {
  private readonly sources = new Map<string, string>();
  private readonly own: ProjectRecord['own'] = {};

  constructor(
    private readonly api: API,
    private readonly program: Program,
    private readonly config: Config,
    private readonly importsSource: boolean,
  ) {}

  read(kept: ProjectRecord | undefined): Reading {
    const { config, own, sources } = this;
    const roots = new Set(config.fileNames);
    const isOwn = (name: string): boolean =>
      /\.[cm]?tsx?$/.test(name) && (roots.has(name) || !/\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(name));
    const all: readonly string[] = this.program.getSourceFileNames();
    for (const name of all.filter(isOwn)) sources.set(name, readText(name));
    const foreign = Object.fromEntries(all.filter((name) => !isOwn(name)).map((name) => [name, stampOf(name)]));
    const basis = basisOf(config, sources.keys());

    const usable = kept?.basis === basis && hasSameForeignFiles(kept.foreign, foreign) ? kept : undefined;
    if (usable) this.keepUnedited(usable.own);
    const edited = [...sources.keys()].filter((name) => !own[name]);
    if (edited.length > 0) this.describe(edited);
    // Imports are not followed through JavaScript files.
    const hasScripts = all.some((name) => /\.[cm]?jsx?$/.test(name));
    const before = usable?.own ?? {};
    this.renew(hasScripts ? new Set(sources.keys()) : affectedBy(edited, before, own), isEntangled(before));
    return { record: { basis, roots: hashOf(config.fileNames.join()), own, foreign }, sources };
  }

  private keepUnedited(own: ProjectRecord['own']): void {
    const leads = leadsOf(this.api, this.config, own);
    for (const [name, text] of this.sources) {
      const known = own[name];
      if (known?.hash === hashOf(text) && known.leads === leads.get(name)) this.own[name] = known;
    }
  }

  private describe(names: readonly string[]): void {
    const { api, program } = this;
    const files = api.batch(...names.map((name) => program.getSourceFile.gen(name))) as SourceFile[];
    const errors = program.getSyntacticDiagnostics(names);
    // Files of one kind in one folder resolve a specifier alike.
    const importsOf = ({ fileName, imports }: SourceFile): [string, StringLiteral][] =>
      (imports as StringLiteral[]).map((node) => [`${dirname(fileName)} ${extname(fileName)} ${node.text}`, node]);
    const specifiers = [...new Map(files.flatMap(importsOf))];
    const found = api.batch(...specifiers.map(([, node]) => program.getResolvedModuleFromModuleSpecifier.gen(node)));
    const targets = new Map(specifiers.map(([key], index) => [key, found[index]?.resolvedFileName]));

    for (const [index, file] of files.entries()) {
      const name = names[index] as string;
      const { text, externalModuleIndicator } = file;
      const ownErrors = errors.filter(({ fileName }) => fileName === name);
      this.sources.set(name, text);
      this.own[name] = {
        hash: hashOf(text),
        imports: Object.fromEntries(importsOf(file).map(([key, node]) => [node.text, targets.get(key) ?? null])),
        leads: '',
        isGlobal: !externalModuleIndicator || DECLARES_GLOBALS.test(text) || /\bdefineType\b/.test(text),
        syntaxErrors: formatDiagnostics(ownErrors, api),
        code: {},
      };
    }
    const described = Object.fromEntries(names.map((name) => [name, this.own[name] as FileRecord]));
    for (const [name, leads] of leadsOf(api, this.config, described)) (described[name] as FileRecord).leads = leads;
  }

  private renew(affected: ReadonlySet<string>, wasEntangled: boolean): void {
    const { own, sources } = this;
    for (const name of affected) (own[name] as FileRecord).code = {};
    const isPartial = !wasEntangled && affected.size < sources.size;
    const withClasses = [...affected].filter((name) => mayTakeInput(sources.get(name) as string, this.config.options));
    if (isPartial) this.analyse(reachable(own, [...withClasses, ...globalFiles(own)]));
    if (!isPartial || isEntangled(own)) this.analyse(new Set(sources.keys()));
  }

  private analyse(files: ReadonlySet<string>): void {
    const { api, program, own, sources, config, importsSource } = this;
    const read = [...files].map((name) => [name, { ...own[name], text: sources.get(name) } as OwnFile] as const);
    const analysis = new Analysis(api, program, new Map(read), {
      root: dirname(config.path),
      options: config.options,
      importsSource,
    });
    for (const name of files) {
      const changes = analysis.changes.get(name);
      const record = own[name] as FileRecord;
      if (JSON.stringify(changes) !== JSON.stringify(record.changes)) Object.assign(record, { changes, code: {} });
    }
  }
}
