import {
  type CallExpression,
  type ClassLikeDeclaration,
  type Identifier,
  ModifierFlags,
  type Node,
  type SourceFile,
} from 'typescript/ast';
import { isPropertyDeclaration, isTypeReferenceNode } from 'typescript/ast/is';
import { type API, type CompilerOptions, type Program, ScriptTarget } from 'typescript/sync';
import { UNREAD_METHOD } from '../model/generated-names.js';
import { ClassPrinter } from './class-printer.js';
import { ClassReferences, type Layout } from './class-references.js';
import type { OwnFile } from './import-graph.js';
import { printValue } from './literals.js';
import { definitionsIn } from './questions/defined-classes.js';
import { DECLARATION_FILE } from './questions/file-kinds.js';
import { HandDecorated } from './questions/hand-decorated.js';
import { KeyOrigins } from './questions/key-origins.js';
import { extendsData, tracelessProperties } from './questions/lineage.js';
import { Oracle } from './questions/oracle.js';
import { namesRulePackage } from './questions/packaged-rules.js';
import { baseOf, classNodeOf, decoratorsIn, hasModifier, isClass, nodesIn, positionOf } from './questions/syntax.js';
import { mayCallTypeOf, typeCallsIn } from './questions/type-calls.js';
import { isDataType } from './questions/type-questions.js';
import { remembered } from './remembered.js';
import { isAtTopLevel, SharedTypes } from './shared-types.js';
import { Unfilled, Unsupported } from './unsupported.js';

/** Text to add to a file. It has no line break, so stack traces and source maps keep their lines. */
interface Insertion {
  readonly position: number;
  readonly text: string;
}

export interface FileChanges {
  readonly insertions: Insertion[];
  readonly problems: string[];
  /** They would differ if any file, imported or not, decorated a class by hand. */
  restOnAllFiles?: boolean;
}

export interface Setting extends Layout {
  /** As the project has them. The program's are stricter. */
  readonly options: CompilerOptions;
}

/** Without this, a property that has no value does not exist at run time. */
export const definesFields = ({ useDefineForClassFields, target = ScriptTarget.ESNext }: CompilerOptions): boolean =>
  useDefineForClassFields ?? target >= ScriptTarget.ES2022;

/** Most files have no such class or call, and fetching a syntax tree costs more than reading the text. */
export const mayTakeInput = (text: string, options: CompilerOptions): boolean =>
  text.includes('extends') || mayCallTypeOf(text) || (!definesFields(options) && namesRulePackage(text));

/** What the transform adds to each file of a program. A class in one file can need a change in another, so all are done together. */
export class Analysis {
  readonly changes = new Map<string, FileChanges>();
  private readonly keys: KeyOrigins;
  private readonly oracle: Oracle;
  private readonly references: ClassReferences;
  private readonly shared = new Map<SourceFile, SharedTypes>();

  constructor(
    api: API,
    private readonly program: Program,
    files: ReadonlyMap<string, OwnFile>,
    private readonly setting: Setting,
  ) {
    const { checker } = program.getProject();
    const namesWhere = (test: (text: string) => boolean): string[] =>
      [...files].flatMap(([name, { text }]) => (!DECLARATION_FILE.test(name) && test(text) ? [name] : []));
    const filesWith = (word: string): SourceFile[] =>
      namesWhere((text) => text.includes(word)).map((name) => this.fileNamed(name));
    this.oracle = new Oracle(api, checker, new HandDecorated(checker, filesWith));
    this.keys = new KeyOrigins(this.oracle);
    const defined = definitionsIn(checker, filesWith('defineType'));
    this.references = new ClassReferences(program, files, setting, defined, this.insert.bind(this));
    const candidates = namesWhere((text) => mayTakeInput(text, setting.options));
    api.batch(...candidates.map((name) => program.getSourceFile.gen(name)));
    const classes = candidates
      .flatMap((name) => nodesIn(this.fileNamed(name), isClass))
      .filter((node) => !hasModifier(node, ModifierFlags.Ambient));
    const subclasses = classes.filter(baseOf);
    this.oracle.prefetchClasses(subclasses);
    const dataClasses = new Set(subclasses.filter((node) => extendsData(this.oracle, node)));
    this.prefetch([...dataClasses]);

    for (const node of classes) {
      const isRead = dataClasses.has(node) && this.analyse(node);
      if (!isRead && !definesFields(setting.options)) this.markTraceless(node);
    }
    const withCalls = namesWhere(mayCallTypeOf).map((name) => this.fileNamed(name));
    for (const call of typeCallsIn(this.oracle, withCalls)) this.fillIn(call);
    this.references.finish();
    for (const [{ fileName, statements }, types] of this.shared) {
      const text = types.print();
      if (text) this.insert(fileName, (statements.at(-1) as Node).end, text);
    }
  }

  private fileNamed(fileName: string): SourceFile {
    return this.program.getSourceFile(fileName) as SourceFile;
  }

  private insert(fileName: string, position: number, text: string, problems: readonly string[] = []): void {
    const changes = remembered(this.changes, fileName, () => ({ insertions: [], problems: [] }));
    changes.insertions.push({ position, text });
    changes.problems.push(...problems);
  }

  private prefetch(classes: readonly ClassLikeDeclaration[]): void {
    const { oracle } = this;
    oracle.prefetchProperties(classes.map((node) => oracle.instanceTypeOf(node)));
    oracle.prefetchExpressions(classes.flatMap(decoratorsIn).map(({ expression }) => expression));
    const properties = classes.flatMap(({ members }) => members.filter(isPropertyDeclaration));
    oracle.prefetchSymbols(
      properties.flatMap((node) => nodesIn(node, isTypeReferenceNode)).map(({ typeName }) => typeName),
    );
  }

  /** `onLocal` is told of a class that the file's top level cannot name. */
  private printerAt(node: Node, onLocal?: () => void): ClassPrinter {
    const { oracle, keys, references, setting } = this;
    const file = node.getSourceFile();
    const shared = remembered(this.shared, file, () => new SharedTypes());
    const { strict = true, strictNullChecks = strict } = setting.options;
    return new ClassPrinter(
      oracle,
      keys,
      shared,
      (symbol) => {
        const declaration = classNodeOf(symbol);
        if (declaration?.getSourceFile() === file && !isAtTopLevel(declaration)) onLocal?.();
        return references.to(symbol, shared.current ? file : node);
      },
      (symbol) => references.defined.has(symbol),
      setting.root,
      strictNullChecks,
    );
  }

  /** `asked` is how often hand-decorated classes had been asked about before. */
  private noteBasis(fileName: string, asked: number): void {
    if (this.oracle.handDecorated.timesAsked > asked) (this.changes.get(fileName) as FileChanges).restOnAllFiles = true;
  }

  /** Tells whether the class was given its types. */
  private analyse(node: ClassLikeDeclaration): boolean {
    const { fileName } = node.getSourceFile();
    const printer = this.printerAt(node);
    const asked = this.oracle.handDecorated.timesAsked;
    const type = this.oracle.instanceTypeOf(node);
    const method = printer.print(node, type);
    // A class whose base is hidden by a cast has compiled before, whatever its types.
    if (printer.problems.length > 0 && !isDataType(type)) return false;
    this.insert(fileName, node.end - 1, method, printer.problems);
    this.noteBasis(fileName, asked);
    return true;
  }

  /** A shared type is the same object in every call, so that its rule set is made once. */
  private fillIn(call: CallExpression): void {
    const { fileName } = call.getSourceFile();
    const node = call.typeArguments?.[0] as Node;
    let isLocal = false;
    const printer = this.printerAt(call, () => (isLocal = true));
    const asked = this.oracle.handDecorated.timesAsked;
    try {
      const code = printer.printAlone(node);
      const result = isLocal ? code : printer.shared.nameFor(code);
      this.insert(
        fileName,
        call.end - 1,
        `($t)=>{${printer.shared.opening(result)}return ${result}}`,
        printer.problems,
      );
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const cause =
        error instanceof Unfilled
          ? new Unsupported(error.message, 'Call t.of where the type is known, and pass on its result')
          : error;
      this.insert(fileName, call.end - 1, '', [
        `${printer.place} - t.of: ${printer.word(cause, this.oracle.typeAt(node))}`,
      ]);
    }
    this.noteBasis(fileName, asked);
  }

  private markTraceless(node: ClassLikeDeclaration): void {
    const places = tracelessProperties(this.oracle, node).map((name) => [
      (name as Identifier).text,
      positionOf(name, this.setting.root),
    ]);
    if (places.length > 0)
      this.insert(
        node.getSourceFile().fileName,
        node.end - 1,
        `;static ${printValue(UNREAD_METHOD)}(){return${printValue(places)}}`,
      );
  }
}
