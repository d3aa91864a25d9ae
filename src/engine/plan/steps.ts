import type { RuleNode, Shape } from '../../rule-set/rule-set.js';
import type { Limits } from '../limits.js';
import { type Mode, modeKey } from '../mode.js';
import { ShapeStep } from './shape-step.js';
import { type Acceptor, type Phase, Step } from './step.js';

const RAW: RuleNode = { type: { kind: 'unknown' }, rules: [], optional: true };

/** The steps of one plan. They are made as input reaches them. */
export class Steps {
  private readonly known = new Map<object, Map<string, unknown>>();

  constructor(
    readonly limits: Limits,
    /** No rule and no condition looks beyond its own value. */
    readonly isSelfContained: boolean,
    readonly compile: (subject: Step | ShapeStep) => Acceptor | undefined,
  ) {}

  of(node: RuleNode, mode: Mode, phase: Phase = 'sent'): Step {
    return this.once(node, modeKey(mode) + phase, () => new Step(this, node, mode, phase));
  }

  ofShape(shape: Shape, mode: Mode): ShapeStep {
    return this.once(shape, String(modeKey(mode)), () => new ShapeStep(this, shape, mode));
  }

  /** For a value that nothing declares. */
  raw(mode: Mode): Step {
    return this.of(RAW, mode, 'again');
  }

  private once<T>(subject: object, variant: string, make: () => T): T {
    const variants = this.known.get(subject) ?? new Map<string, unknown>();
    this.known.set(subject, variants);
    if (!variants.has(variant)) variants.set(variant, make());
    return variants.get(variant) as T;
  }
}
