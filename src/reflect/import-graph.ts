import {
  type ExportDeclaration,
  type ImportDeclaration,
  type Node,
  type SourceFile,
  type StringLiteral,
  SyntaxKind,
} from 'typescript/ast';
import {
  isExportDeclaration,
  isHeritageClause,
  isIdentifier,
  isImportDeclaration,
  isNamespaceImport,
  isTypeNode,
} from 'typescript/ast/is';
import type { Program } from 'typescript/sync';
import { remembered } from './remembered.js';

/** One of the project's own source files. */
export interface OwnFile {
  readonly text: string;
  /** By specifier, the file that it leads to. */
  readonly imports: Readonly<Record<string, string | null>>;
}

export interface Import {
  readonly importer: string;
  readonly specifier: string;
  readonly target: string;
}

function namesUsedAsValues(file: SourceFile): Set<string> {
  const names = new Set<string>();
  const visit = (node: Node): void => {
    if (isIdentifier(node)) names.add(node.text);
    else if (isHeritageClause(node)) {
      if (node.token === SyntaxKind.ExtendsKeyword) for (const base of node.types) base.forEachChild(visit);
    } else if (!isTypeNode(node) && !isImportDeclaration(node) && node.kind !== SyntaxKind.InterfaceDeclaration)
      node.forEachChild(visit);
  };
  visit(file);
  return names;
}

function boundNames({ importClause }: ImportDeclaration): string[] {
  const bindings = importClause?.namedBindings;
  const named =
    bindings === undefined
      ? []
      : isNamespaceImport(bindings)
        ? [bindings]
        : bindings.elements.filter(({ isTypeOnly }) => !isTypeOnly);
  return [importClause?.name, ...named.map(({ name }) => name)].flatMap((name) => name?.text ?? []);
}

/** Which of a project's files load which, with the imports that the transform adds. */
export class ImportGraph {
  private readonly written = new Map<string, string[]>();
  /** By importer, the target of each added specifier. */
  readonly added = new Map<string, Map<string, string>>();

  constructor(
    private readonly program: Program,
    private readonly files: ReadonlyMap<string, OwnFile>,
    private readonly specifierFor: (importer: string, target: string) => string,
  ) {}

  private loads(fileName: string): string[] {
    return remembered(this.written, fileName, () => this.importsThatRun(fileName));
  }

  private importsThatRun(fileName: string): string[] {
    const file = this.files.has(fileName) ? this.program.getSourceFile(fileName) : undefined;
    const declarations = [...(file?.statements ?? [])].filter(
      (node): node is ImportDeclaration | ExportDeclaration => isImportDeclaration(node) || isExportDeclaration(node),
    );
    let used: Set<string> | undefined;
    const runs = (node: ImportDeclaration | ExportDeclaration): boolean => {
      if (isExportDeclaration(node)) return !node.isTypeOnly;
      if (node.importClause?.phaseModifier === SyntaxKind.TypeKeyword) return false;
      if (node.importClause === undefined || this.program.getCompilerOptions().verbatimModuleSyntax) return true;
      used ??= namesUsedAsValues(file as SourceFile);
      return boundNames(node).some((name) => used?.has(name));
    };
    return declarations.flatMap((node) => {
      const specifier = node.moduleSpecifier as StringLiteral | undefined;
      const target = specifier && this.files.get(fileName)?.imports[specifier.text];
      return target && this.files.has(target) && runs(node) ? [target] : [];
    });
  }

  private loadsWithAdded(fileName: string): string[] {
    return [...this.loads(fileName), ...(this.added.get(fileName)?.values() ?? [])];
  }

  /** The imports of a file and of the project's files that it reaches, the nearest first. */
  *importsFrom(fileName: string): Generator<Import> {
    const reached = new Set([fileName]);
    for (const importer of reached) {
      for (const [specifier, target] of Object.entries(this.files.get(importer)?.imports ?? {})) {
        if (target === null) continue;
        reached.add(target);
        yield { importer, specifier, target };
      }
    }
  }

  /**
   * Whether loading `target` from `importer` would run code that needs `importer` before it is ready, as `class B extends A`
   * does. A cycle made only of added imports is harmless: they are not read until a class is used.
   */
  private wouldBreak(importer: string, target: string): boolean {
    const reached = new Set([target]);
    const afterWrittenImport = new Set<string>();
    for (const file of reached) {
      for (const each of this.loadsWithAdded(file)) reached.add(each);
      for (const each of this.loads(file)) afterWrittenImport.add(each);
    }
    for (const file of afterWrittenImport) for (const each of this.loadsWithAdded(file)) afterWrittenImport.add(each);
    return afterWrittenImport.has(importer);
  }

  /** Adds an import if it is safe, and tells whether it was. */
  tryAdd(importer: string, target: string, specifier = this.specifierFor(importer, target)): boolean {
    if (!this.loadsWithAdded(importer).includes(target) && this.wouldBreak(importer, target)) return false;
    remembered(this.added, importer, () => new Map()).set(specifier, target);
    return true;
  }

  /** Has `target` loaded after `user`, which cannot import it, by the nearest files that load `user` and can. */
  loadAfter(user: string, target: string): void {
    const waiting = new Set([user]);
    for (const file of waiting) {
      const importers = [...this.files.keys()].filter(
        (each) => each !== target && this.loadsWithAdded(each).includes(file),
      );
      for (const importer of importers) if (!this.tryAdd(importer, target)) waiting.add(importer);
    }
  }
}
