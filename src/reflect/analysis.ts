import { readFileSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { type ClassLikeDeclaration, ModifierFlags, type Node, type SourceFile, SyntaxKind } from 'typescript/ast';
import { isImportDeclaration } from 'typescript/ast/is';
import { type API, type Checker, type Program, SymbolFlags, type Symbol as TsSymbol } from 'typescript/sync';
import { CLASS_REGISTRY } from '../model/generated-names.js';
import { ClassPrinter, isDataType } from './class-printer.js';
import { DECLARATION_FILE } from './file-kinds.js';
import { ImportGraph } from './import-graph.js';
import { Oracle } from './oracle.js';
import { classesIn, followAlias, hasModifier, isClass } from './syntax.js';
import { Unsupported } from './type-printer.js';

/** Text to add to a file. It has no line break, so stack traces and source maps keep their lines. */
interface Insertion {
  readonly position: number;
  readonly text: string;
}

export interface FileChanges {
  readonly source: string;
  readonly insertions: readonly Insertion[];
  readonly problems: readonly string[];
}

const MODULE_LEVEL = [SyntaxKind.SourceFile, SyntaxKind.ModuleBlock];

function isInsideFunction(node: Node): boolean {
  for (let parent = node.parent; !MODULE_LEVEL.includes(parent.kind); parent = parent.parent) {
    if ('body' in parent && parent.body !== undefined) return true;
  }
  return false;
}

function isSubclass(node: ClassLikeDeclaration): boolean {
  return (
    !hasModifier(node, ModifierFlags.Ambient) &&
    Boolean(node.heritageClauses?.some(({ token }) => token === SyntaxKind.ExtendsKeyword))
  );
}

/** What the transform adds to each file of a program. A class in one file can need a change in another, so all are done together. */
export class Analysis {
  readonly graph: ImportGraph;
  private readonly checker: Checker;
  private readonly oracle: Oracle;
  /** Classes whose files cannot be imported by the files that use them. */
  private readonly deferred: [user: string, target: string][] = [];
  private readonly insertions = new Map<string, Insertion[]>();
  private readonly problems = new Map<string, string[]>();
  /** By file, the name that each imported module has in the generated code. */
  private readonly namespaces = new Map<string, Map<string, string>>();
  private readonly registered = new Set<Node>();

  constructor(
    api: API,
    private readonly program: Program,
    /** The project's own source files. */
    readonly files: ReadonlySet<string>,
    private readonly root: string,
    /** Whether added imports name the `.ts` file, for a bundler, or the `.js` file that is built from it. */
    private readonly importsSource: boolean,
  ) {
    this.checker = program.getProject().checker;
    this.graph = new ImportGraph(program, files);
    this.oracle = new Oracle(api, this.checker);

    // Most files have no subclass, and fetching a syntax tree costs more than reading the text.
    const candidates = [...files].filter(
      (name) => !DECLARATION_FILE.test(name) && /\bextends\b/.test(readFileSync(name, 'utf8')),
    );
    api.batch(...candidates.map((name) => program.getSourceFile.gen(name)));
    const subclasses = candidates.flatMap((name) => classesIn(this.fileNamed(name))).filter(isSubclass);
    this.oracle.prefetchClasses(subclasses);
    const dataClasses = subclasses.filter((node) => isDataType(this.oracle.instanceTypeOf(node)));
    this.oracle.prefetchProperties(dataClasses.map((node) => this.oracle.instanceTypeOf(node)));

    for (const node of dataClasses) this.analyse(node);
    for (const [user, target] of this.deferred) this.graph.loadAfter(user, target);
    for (const fileName of new Set([...this.graph.added.keys(), ...this.namespaces.keys()]))
      this.insertImports(fileName);
  }

  get changedFiles(): string[] {
    return [...this.insertions.keys()];
  }

  changesTo(fileName: string): FileChanges | undefined {
    const insertions = this.insertions.get(fileName);
    return (
      insertions && { source: this.fileNamed(fileName).text, insertions, problems: this.problems.get(fileName) ?? [] }
    );
  }

  private fileNamed(fileName: string): SourceFile {
    return this.program.getSourceFile(fileName) as SourceFile;
  }

  private insert(fileName: string, position: number, text: string): void {
    this.insertions.set(fileName, [...(this.insertions.get(fileName) ?? []), { position, text }]);
  }

  private analyse(node: ClassLikeDeclaration): void {
    const { fileName } = node.getSourceFile();
    const printer = new ClassPrinter(this.oracle, (symbol) => this.reference(symbol, node), this.root);
    this.insert(fileName, node.end - 1, printer.print(node, this.oracle.instanceTypeOf(node)));
    this.problems.set(fileName, [...(this.problems.get(fileName) ?? []), ...printer.problems]);
  }

  private reference(symbol: TsSymbol, from: ClassLikeDeclaration): string {
    const user = from.getSourceFile().fileName;
    const declaration = symbol.declarations
      .map((handle) => handle.resolve())
      .find((node) => node && isClass(node)) as ClassLikeDeclaration;
    const { fileName: home, isDeclarationFile } = declaration.getSourceFile();
    if (declaration === from) return declaration.name?.text ?? 'this';
    if (isDeclarationFile || !this.files.has(home)) return this.fromPackage(symbol, user);

    const name = declaration.name?.text;
    if (
      home === user &&
      name &&
      this.checker
        .resolveName(name, SymbolFlags.Value, from)
        ?.declarations.some((handle) => handle.resolve() === declaration)
    )
      return name;
    const isLoaded = home === user || this.graph.tryAdd(user, home);
    const isExported =
      declaration.parent.kind === SyntaxKind.SourceFile && hasModifier(declaration, ModifierFlags.Export);
    if (isLoaded && isExported && home !== user) {
      return `${this.namespace(user, this.specifier(user, home))}.${hasModifier(declaration, ModifierFlags.Default) ? 'default' : name}`;
    }
    if (!isLoaded) this.deferred.push([user, home]);
    return this.throughRegistry(declaration, home);
  }

  /** For a class that is not exported, or whose file cannot be imported from here. */
  private throughRegistry(declaration: ClassLikeDeclaration, home: string): string {
    if (isInsideFunction(declaration))
      throw new Unsupported('is a class that a function makes, and cannot be named from here');
    const path = relative(this.root, home).replaceAll('\\', '/');
    const id = JSON.stringify(`${basename(this.root)}/${path}:${declaration.pos}`);
    if (!this.registered.has(declaration)) {
      this.registered.add(declaration);
      this.insert(
        home,
        declaration.end - 1,
        `;static{(globalThis[${JSON.stringify(CLASS_REGISTRY)}]??={})[${id}]=this}`,
      );
    }
    const problem = `Its type is a class from ${path}, which is not loaded yet and cannot be imported here without a cycle. Import that file before the route is registered.`;
    return `$t.registered(${id},${JSON.stringify(problem)})`;
  }

  /** A class from a package is reached through an import of that package which the project already has. */
  private fromPackage(symbol: TsSymbol, user: string): string {
    for (const fileName of this.graph.reachableFrom(user)) {
      for (const { specifier, target } of this.graph.importsOf(fileName)) {
        const isOutside = !this.files.has(target) || DECLARATION_FILE.test(target);
        const module =
          isOutside && (fileName === user || !specifier.startsWith('.')) && this.checker.getSymbolOfSourceFile(target);
        const exported =
          module &&
          this.checker.getExportsOfModule(module).find((each) => followAlias(this.checker, each)?.id === symbol.id);
        if (exported) return `${this.namespace(user, specifier)}[${JSON.stringify(exported.name)}]`;
      }
    }
    throw new Unsupported(`needs the class ${symbol.name}, which no imported package exports`);
  }

  private specifier(importer: string, target: string): string {
    const path = relative(dirname(importer), target)
      .replaceAll('\\', '/')
      .replace(/^(?!\.\.?\/)/, './');
    return this.importsSource ? path : path.replace(/\.([cm]?)tsx?$/, '.$1js');
  }

  private namespace(fileName: string, specifier: string): string {
    const names = this.namespaces.get(fileName) ?? new Map<string, string>();
    const name = names.get(specifier) ?? `$module${names.size}`;
    this.namespaces.set(fileName, names.set(specifier, name));
    return name;
  }

  /** After the file's own leading imports, so that their order stays as written. */
  private insertImports(fileName: string): void {
    const { statements } = this.fileNamed(fileName);
    const first = statements.findIndex(isImportDeclaration);
    const after =
      first < 0
        ? undefined
        : statements.find(
            (_, index) => index >= first && !isImportDeclaration(statements[index + 1] ?? this.fileNamed(fileName)),
          );
    const names = this.namespaces.get(fileName) ?? new Map<string, string>();
    const specifiers = new Set([
      ...[...(this.graph.added.get(fileName) ?? [])].map((target) => this.specifier(fileName, target)),
      ...names.keys(),
    ]);
    const imports = [...specifiers].map(
      (specifier) =>
        `import ${names.has(specifier) ? `* as ${names.get(specifier)} from ` : ''}${JSON.stringify(specifier)};`,
    );
    this.insert(fileName, after?.end ?? statements[0]?.getStart() ?? 0, `;${imports.join('')}`);
  }
}
