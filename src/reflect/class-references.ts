import { basename, dirname, join } from 'node:path';
import { type ClassLikeDeclaration, ModifierFlags, type Node, type SourceFile, SyntaxKind } from 'typescript/ast';
import { isImportDeclaration } from 'typescript/ast/is';
import { type Checker, type Program, SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';
import { CLASS_REGISTRY } from '../model/generated-names.js';
import { exportPath, globalPath, type KnownExports, printPath } from './class-paths.js';
import { type Import, ImportGraph, type OwnFile } from './import-graph.js';
import { printValue } from './literals.js';
import { DECLARATION_FILE } from './questions/file-kinds.js';
import { manifestOf } from './questions/packaged-rules.js';
import { classNodeOf, hasModifier, isInsideFunction, nodesOf, pathFrom } from './questions/syntax.js';
import { remembered } from './remembered.js';
import { isAtTopLevel } from './shared-types.js';
import { Unsupported } from './unsupported.js';

export interface Layout {
  /** The project's folder. */
  readonly root: string;
  /** Whether added imports name the `.ts` file, for a bundler, or the `.js` file that is built from it. */
  readonly importsSource: boolean;
}

const REGISTRY = `globalThis[${printValue(CLASS_REGISTRY)}]`;

const relativePath = (importer: string, target: string): string =>
  pathFrom(dirname(importer), target).replace(/^(?!\.\.?\/)/, './');

/** How generated code reaches a class: by its name, by an added import, or through the registry. */
export class ClassReferences {
  private readonly graph: ImportGraph;
  private readonly checker: Checker;
  /** Classes whose files cannot be imported by the files that use them. */
  private readonly deferred: [user: string, target: string][] = [];
  /** By file, the name that each imported module has in the generated code. */
  private readonly namespaces = new Map<string, Map<string, string>>();
  private readonly manifests = new Map<string, string | undefined>();
  private readonly exports: KnownExports = new Map();
  private readonly registered = new Set<Node>();

  constructor(
    private readonly program: Program,
    private readonly files: ReadonlyMap<string, OwnFile>,
    private readonly setting: Layout,
    /** Where the project's calls of `defineType` name each class. */
    readonly defined: ReadonlyMap<TsSymbol, Node[]>,
    private readonly insert: (fileName: string, position: number, text: string) => void,
  ) {
    this.checker = program.getProject().checker;
    this.graph = new ImportGraph(program, files, (importer, target) => this.specifier(importer, target));
  }

  /** An expression for a class, valid at `from`. */
  to(symbol: TsSymbol, from: Node): string {
    const user = from.getSourceFile().fileName;
    const declaration = classNodeOf(symbol);
    if (declaration === undefined) return this.fromOutside(symbol, user);
    const { fileName: home, isDeclarationFile } = declaration.getSourceFile();
    if (declaration === from) return declaration.name?.text ?? 'this';
    if (isDeclarationFile || !this.files.has(home)) return this.fromOutside(symbol, user);

    const name = declaration.name?.text;
    if (home === user && name && this.isInScope(declaration, name, from)) return name;
    const byName = home === user || this.setting.importsSource ? undefined : this.throughManifest(symbol, user);
    if (byName) return byName;
    const isLoaded = home === user || this.graph.tryAdd(user, home);
    const isExported =
      declaration.parent.kind === SyntaxKind.SourceFile && hasModifier(declaration, ModifierFlags.Export);
    if (isLoaded && isExported && home !== user) {
      return `${this.namespace(user, this.specifier(user, home))}.${hasModifier(declaration, ModifierFlags.Default) ? 'default' : name}`;
    }
    if (!isLoaded) this.deferred.push([user, home]);
    return this.throughRegistry(declaration, home);
  }

  /** At a file's top level nothing can hide a name, which spares a question. */
  private isInScope(declaration: Node, name: string, from: Node): boolean {
    if (isAtTopLevel(declaration) && (from.kind === SyntaxKind.SourceFile || isAtTopLevel(from))) return true;
    return nodesOf(this.checker.resolveName(name, SymbolFlags.Value, from)).includes(declaration);
  }

  /** For a class that is not exported, or whose file cannot be imported from here. */
  private throughRegistry(declaration: ClassLikeDeclaration, home: string): string {
    if (isInsideFunction(declaration))
      throw new Unsupported(
        'is a class that a function makes, and cannot be named from here',
        'Move the class to the top level of its file',
      );
    const path = pathFrom(this.setting.root, home);
    const id = this.idOf(declaration);
    this.register(declaration, declaration.end - 1, `;static{(${REGISTRY}??={})[${id}]=this}`);
    const problem = `Its type is a class from ${path}, which is not loaded yet and cannot be imported here without a cycle. Import that file before the route is registered.`;
    return `$t.registered(${id},${printValue(problem)})`;
  }

  private idOf(node: Node): string {
    return printValue(
      `${basename(this.setting.root)}/${pathFrom(this.setting.root, node.getSourceFile().fileName)}:${node.pos}`,
    );
  }

  private register(node: Node, position: number, text: string): void {
    if (!this.registered.has(node)) this.insert(node.getSourceFile().fileName, position, text);
    this.registered.add(node);
  }

  /** A class that the project does not declare. The one given to `defineType` comes first: a package may load as two copies. */
  private fromOutside(symbol: TsSymbol, user: string): string {
    const global = globalPath(this.checker, symbol);
    if (global) return `globalThis${printPath(global)}`;
    const imported = this.fromPackage(symbol, user);
    const mentions = this.defined.get(symbol);
    if (mentions === undefined) {
      if (imported) return imported;
      throw new Unsupported(
        `needs the class ${symbol.name}, which no imported package exports`,
        `Import the class, and say how it travels with defineType(${symbol.name}, { wire, in, out }). If it cannot be imported, take it from one of its objects: defineType(sample.constructor as new () => typeof sample, { wire, in, out })`,
      );
    }
    const [first] = mentions as [Node];
    const id = this.idOf(first);
    for (const node of mentions) this.register(node, node.getStart(), `(${REGISTRY}??={})[${id}]=`);
    if (imported) return `(${REGISTRY}?.[${id}]??${imported})`;
    const problem = `Its class gets its defineType in ${pathFrom(this.setting.root, first.getSourceFile().fileName)}, which has not run yet. Import that file before the route is registered.`;
    return `$t.registered(${id},${printValue(problem)})`;
  }

  /** A class from a package is reached through an import of that package which the project already has. */
  private fromPackage(symbol: TsSymbol, user: string): string | undefined {
    for (const { importer, specifier, target } of this.graph.importsFrom(user)) {
      if (this.files.has(target) && !DECLARATION_FILE.test(target)) continue;
      const path = this.exportedBy(target, symbol, specifier);
      if (path) return this.namespace(user, this.respelled(specifier, importer, user)) + path;
    }
    return undefined;
  }

  /** Under Node, a package's name or a `#name` may lead to another file than the one whose types were read. */
  private throughManifest(symbol: TsSymbol, user: string): string | undefined {
    for (const written of this.graph.importsFrom(user)) {
      const { specifier, target } = written;
      const path = this.files.has(target) && this.isByManifest(written, user) && this.exportedBy(target, symbol);
      if (path && this.graph.tryAdd(user, target, specifier)) return this.namespace(user, specifier) + path;
    }
    return undefined;
  }

  private isByManifest({ importer, specifier, target }: Import, user: string): boolean {
    const isAlias = (pattern: string): boolean =>
      pattern.includes('*')
        ? pattern !== '*' && specifier.startsWith(pattern.split('*')[0] as string)
        : pattern === specifier;
    if (specifier.startsWith('.') || Object.keys(this.program.getCompilerOptions().paths ?? {}).some(isAlias))
      return false;
    const [own, writers, targets] = [user, importer, target].map((file) =>
      remembered(this.manifests, file, () => manifestOf(file)),
    );
    return writers === own && (specifier.startsWith('#') || targets !== own);
  }

  private exportedBy(fileName: string, symbol: TsSymbol, specifier?: string): string | undefined {
    // JavaScript without types is no part of the program, and the checker throws when it is asked about it.
    if (!DECLARATION_FILE.test(fileName) && this.program.getSourceFile(fileName) === undefined) return undefined;
    const module =
      this.checker.getSymbolOfSourceFile(fileName) ??
      this.checker.resolveName(`"${specifier}"`, SymbolFlags.ValueModule);
    const path = module && exportPath(this.checker, module, symbol, this.exports);
    return path && printPath(path);
  }

  private respelled(specifier: string, writtenIn: string, importer: string): string {
    return specifier.startsWith('.') ? relativePath(importer, join(dirname(writtenIn), specifier)) : specifier;
  }

  private specifier(importer: string, target: string): string {
    const path = relativePath(importer, target);
    return this.setting.importsSource ? path : path.replace(/\.([cm]?)tsx?$/, '.$1js');
  }

  private namespace(fileName: string, specifier: string): string {
    const names = remembered(this.namespaces, fileName, () => new Map<string, string>());
    return remembered(names, specifier, () => `$module${names.size}`);
  }

  /** Adds the imports, once every reference is made. */
  finish(): void {
    for (const [user, target] of this.deferred) this.graph.loadAfter(user, target);
    for (const fileName of new Set([...this.graph.added.keys(), ...this.namespaces.keys()]))
      this.insertImports(fileName);
  }

  /** After the file's own leading imports, so that their order stays as written. */
  private insertImports(fileName: string): void {
    const file = this.program.getSourceFile(fileName) as SourceFile;
    const { statements } = file;
    const first = statements.findIndex(isImportDeclaration);
    const after =
      first < 0
        ? undefined
        : statements.find((_, index) => index >= first && !isImportDeclaration(statements[index + 1] ?? file));
    const names = this.namespaces.get(fileName) ?? new Map<string, string>();
    const specifiers = new Set([...(this.graph.added.get(fileName)?.keys() ?? []), ...names.keys()]);
    const imports = [...specifiers].map(
      (specifier) =>
        `import ${names.has(specifier) ? `* as ${names.get(specifier)} from ` : ''}${JSON.stringify(specifier)};`,
    );
    this.insert(fileName, after?.end ?? statements[0]?.getStart() ?? 0, `;${imports.join('')}`);
  }
}
