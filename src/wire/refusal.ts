/** Why a value was turned down, where the rule's usual message would not name the cause. */
export class Refusal {
  constructor(
    /** The key of the message in a locale. */
    readonly key?: string,
    readonly params?: Readonly<Record<string, unknown>>,
    /** The name to report it under, where it is not the fault that the rule or the type at hand stands for. */
    readonly rule?: string,
  ) {}
}

export const wrongType: Refusal = new Refusal();

/** A fault that reading finds, such as a limit. It is reported like a rule of that name. */
export const fault = (rule: string, params?: Refusal['params']): Refusal => new Refusal(rule, params, rule);
