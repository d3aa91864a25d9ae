import { type Params, splitTemplate } from '../errors/template.js';
import type { EnumCases } from '../model/enum-cases.js';
import { findNamed } from '../model/naming.js';
import { AppliedRule } from '../model/rule.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import type { BoundRule } from '../rules/bind-rule.js';
import { textOf } from '../rules/values.js';

function asSent(values: readonly unknown[], { all, by }: EnumCases): unknown[] {
  return values.map((value) => all.find(({ member }) => textOf(member) === String(value))?.[by] ?? value);
}

/** A spot in a compiled function that can fail. */
export class Site {
  /** The check once returned a promise, so from now on it waits with the async rules. */
  provedAsync = false;
  /** With `bail`, async rules take turns. */
  round = 0;
  private knownParams: Params | undefined;
  private readonly templates = new Map<string, string[]>();

  constructor(
    readonly rule: AppliedRule,
    readonly node?: RuleNode,
    readonly bound?: BoundRule,
  ) {}

  /** In the words that the client knows: another field by its input name, and an enum's cases as they are sent. */
  get params(): Params {
    if (this.knownParams === undefined) {
      const { definition, args, options } = this.rule;
      const params = { ...definition.params?.(...args) };
      const siblings = this.node?.owner?.shape.fields.map(({ model, inputName, node }) => ({
        name: model.name,
        inputName,
        node,
      }));
      const other = typeof params.other === 'string' ? findNamed(siblings ?? [], params.other) : undefined;
      const listed = other?.node ?? (definition.onType && !options.inferred ? this.node : undefined);
      if (other) params.other = other.inputName;
      if (listed?.type.kind === 'enum' && Array.isArray(params.values))
        params.values = asSent(params.values, listed.type.cases);
      this.knownParams = Object.freeze(params);
    }
    return this.knownParams;
  }

  /** Only for a catalogue's templates, of which there are few. */
  fill(template: string, label: string): string {
    let parts = this.templates.get(template);
    if (parts === undefined) {
      parts = splitTemplate(template, this.params);
      this.templates.set(template, parts);
    }
    return parts.length === 2 ? parts[0] + label + parts[1] : parts.join(label);
  }
}

/** A failure of the walk itself, such as a limit. It is reported like a rule of that name. */
export function walkRule(name: string, params: Params = {}): AppliedRule {
  return new AppliedRule(name, [], { params: () => params });
}

export const isLimit = ({ rule }: Site): boolean => rule.is('max_depth') || rule.is('max_items');
