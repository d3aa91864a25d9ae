/** Why a value was turned down, where the rule's usual message would not name the cause. */
export class Refusal {
  constructor(
    /** The key of the message in a locale. */
    readonly key?: string,
    readonly params?: Readonly<Record<string, unknown>>,
  ) {}
}

export const wrongType: Refusal = new Refusal();
