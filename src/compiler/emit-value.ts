import {
  absentValue,
  fieldOf,
  hasRule,
  isDemanded,
  isSilencedWhenAbsent,
  type RuleNode,
  type ShapeField,
} from '../rule-set/rule-set.js';
import { Required } from '../rules/presence.js';
import { quickTestFor } from './emit-guards.js';
import { ValueReader } from './emit-read.js';
import { absenceSiteOf, type NodeSites, RuleEmitter, sitesOf, typeSiteOf } from './emit-rules.js';
import type { Mode } from './mode.js';
import { callWalk, OWN_SLOT, type Program, type Slot } from './program.js';
import { Site } from './site.js';

/** What the code for one kind of structure is written with. Nodes contain nodes, so this is handed down. */
export interface Emitter {
  readonly program: Program;
  /** Statements that check and hydrate what is inside a value that has the right outer type. Empty for a scalar. */
  contents(node: RuleNode, slot: Slot, mode: Mode): string;
  /** The name of a `Walk` that is generated when it is first called. Valid input may never need it. */
  lateWalk(node: RuleNode, mode: Mode, body: (emitter: Emitter) => string): string;
}

/** Writes the code for one value. `read` converts it and records nothing, so that all siblings can be read first. */
export class ValueEmitter {
  private readonly program: Program;
  private readonly rules: RuleEmitter;
  private readonly sites: NodeSites;
  private readonly field: ShapeField | undefined;
  private readonly reader: ValueReader;
  private readonly label: string;
  private readonly exit: string;

  constructor(
    private readonly emitter: Emitter,
    private readonly node: RuleNode,
    private readonly slot: Slot,
    private readonly mode: Mode,
  ) {
    this.program = emitter.program;
    this.rules = new RuleEmitter(this.program, slot);
    this.field = fieldOf(node);
    const cast = this.field?.model.cast;
    const sites = sitesOf(node, mode);
    // Rules judge a cast field as it is on the wire. An instance holds something else, if the cast has a way out.
    this.sites = mode.form === 'held' && cast?.in && cast.out ? { ...sites, checks: [] } : sites;
    this.label = this.program.name('value');
    this.exit = `break ${this.label};`;
    this.reader = new ValueReader(this.program, node, slot, mode, this.exit);
  }

  /** `switchedOn` is an expression for whether class-validator's conditions hold. */
  emit(switchedOn?: string): { read: string; check: string } {
    const off = switchedOn === undefined ? '' : `if (!(${switchedOn})) { ${this.switchedOff()} ${this.exit} }\n`;
    const check = `${this.label}: {\n${off}${this.check()}\n}`;
    // Only now is it known whether a rule asks for the value as it was sent.
    return { read: this.reader.read(this.rules.usesRaw ? this.rules.raw : undefined), check };
  }

  /** Without rules, a field must still be there where its type says so. */
  private demand(): string {
    const { node, field } = this;
    const isTyped =
      node.type.kind !== 'unknown' && !node.optional && !field?.model.hasDefault && absentValue(node) === undefined;
    if (!isTyped) return '';
    if (field === undefined)
      return this.mode.form === 'text' ? '' : `${this.program.fail(typeSiteOf(node), this.slot)};`;
    if (this.mode.rules || !isDemanded(node)) return '';
    return `${this.program.fail(new Site(Required['~rule'](), node), this.slot)};`;
  }

  private check(): string {
    const { node, slot, sites, rules, exit } = this;
    const fill = this.field ? String(absentValue(node)) : 'undefined';
    const presence = sites.presence.map((site) => rules.check(site, exit, absenceSiteOf(site))).join('\n');
    // class-validator asks a custom constraint about an absent value too.
    const isAsked = node.type.kind === 'unknown' && this.field && !node.optional && !this.field.model.hasDefault;
    const asked = sites.checks.filter(
      ({ rule }) => isAsked && rule.definition.foreign && rule.definition.foreign.failsAbsent === undefined,
    );
    const whenAbsent = `${asked.map((site) => rules.check(site, exit)).join('\n')} ${this.demand()} ${slot.value} = ${fill};`;
    // An absent boolean is false, and its rules judge that.
    const leaveAbsent = fill === 'false' && !this.reader.isCast ? '' : exit;

    return [
      ...sites.exclusions.map((site) => `if (${rules.call(site)}) { ${slot.value} = ${fill}; ${exit} }`),
      isSilencedWhenAbsent(node) ? `if (${slot.value} === undefined) ${exit}` : '',
      presence,
      `if (${slot.value} === undefined) { ${whenAbsent} ${leaveAbsent} }`,
      this.leaveNull(),
      this.reader.isCast ? this.castValue() : `${this.reader.refuse()}\n${this.contentsAndRules()}`,
    ]
      .filter(Boolean)
      .join('\n');
  }

  private leaveNull(): string {
    return hasRule(this.node, 'nullable') ? `if (${this.slot.value} === null) ${this.exit}` : '';
  }

  private checks(sites: readonly Site[]): string {
    return sites.map((site) => this.rules.check(site, this.sites.bails ? this.exit : '')).join('\n');
  }

  /** Rules judge the value as it was sent, and the cast only gets one that has passed them. */
  private castValue(): string {
    const { program, slot, node } = this;
    const { refusal } = this.reader;
    const mark = program.name('mark');
    const cast = `if (${slot.value} !== null && ${refusal} === undefined) ${this.reader.cast()}`;
    const passed = `const ${mark} = run.count;\n${this.checks(this.sites.checks)}\nif (run.count !== ${mark}) ${this.exit}`;
    const checked = node.type.kind === 'unknown' ? passed : `if (${slot.value} !== null) { ${passed} }`;
    return [
      checked,
      cast,
      this.leaveNull(),
      this.reader.convert(),
      this.reader.refuse(),
      this.emitter.contents(node, slot, this.mode),
    ].join('\n');
  }

  private contentsAndRules(): string {
    const { program, node, slot, sites } = this;
    const contents = this.emitter.contents(node, slot, this.mode);
    if (node.type.kind === 'unknown') return `${this.reader.copy()}\n${this.checks(sites.checks)}\n${contents}`;
    if (contents === '' || sites.checks.length === 0) return `${contents}\n${this.checks(sites.checks)}`;

    const mark = program.name('mark');
    const isWhole = `run.count === ${mark}`;
    // Rules get the hydrated value, so they wait for its contents. Those that only count need not, and a list that
    // is too long is not walked.
    const counts = ({ rule }: Site): string | undefined =>
      node.item && !node.items ? rule.definition.counts : undefined;
    const walked = program.name('walked');
    const limits = sites.checks
      .filter((site) => counts(site) === 'limit')
      .map((site) => `${this.rules.call(site)} === true`);
    const walk = `const ${mark} = run.count;\nlet ${walked} = false;\nif (${limits.join(' && ') || 'true'}) {\n${contents}\n${walked} = ${isWhole};\n}`;
    return [
      walk,
      ...sites.checks.map((site) => (counts(site) ? this.checks([site]) : `if (${walked}) { ${this.checks([site])} }`)),
    ].join('\n');
  }

  /** The rules are off, but a value of the wrong type must still not reach the handler. It is dropped. */
  private switchedOff(): string {
    const { program, node, slot, field } = this;
    const { refusal } = this.reader;
    const mark = program.name('mark');
    const drop = `${slot.value} = ${absentValue(node)};`;
    const cast = this.reader.isCast ? `${this.reader.cast()}\n${this.reader.convert()}` : '';
    const contents = this.emitter.contents(node, slot, { ...this.mode, rules: false });
    // `@ValidateIf((o) => o.x !== null)` is how class-validator says nullable.
    const keepsNull = hasRule(node, 'nullable') || !field?.model.isTypeStated;
    return `if (${slot.value} === undefined) { ${drop} ${this.exit} }
      if (${slot.value} === null) { ${keepsNull ? '' : drop} ${this.exit} }
      ${cast}
      if (${refusal} !== undefined) { ${drop} ${this.exit} }
      ${node.type.kind === 'unknown' ? this.reader.copy() : ''}
      const ${mark} = run.count;
      ${contents}
      if (run.count !== ${mark}) { run.rewind(${mark}); ${drop} }`;
  }
}

/** Both steps at once, for a value whose siblings do not matter. */
export function emitValue(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { program } = emitter;
  const quickTest = quickTestFor(program, node, slot.value, mode);
  const body = (into: Emitter): string => `let outcome;\n${emitInline(into, node, OWN_SLOT, mode)}\nreturn input;`;
  if (quickTest !== undefined)
    return `if (!(${quickTest})) ${slot.value} = ${callWalk(emitter.lateWalk(node, mode, body), slot)};`;
  if (!node.recursive) return emitInline(emitter, node, slot, mode);
  const walk = program.walk(node, mode, () => body(emitter));
  return `${slot.value} = ${callWalk(walk, slot)};`;
}

function emitInline(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { read, check } = new ValueEmitter(emitter, node, slot, mode).emit();
  return `${read}\n${check}`;
}
