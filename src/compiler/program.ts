/** The only way for a name to enter generated code. Everything else is bound. */
export const literal = (text: string): string => JSON.stringify(text);

/** Collects the source of generated functions, and the values that it refers to. */
export class Program {
  private readonly bound = new Map<unknown, string>();
  private readonly functions = new Map<object, string>();
  private readonly sources: string[] = [];
  private names = 0;

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  bind(value: unknown): string {
    const name = this.bound.get(value) ?? this.name('b');
    this.bound.set(value, name);
    return name;
  }

  /** A constant that may name generated functions. */
  constant(expression: string): string {
    const name = this.name('k');
    this.sources.push(`const ${name} = ${expression};`);
    return name;
  }

  /** The name of the function for `subject`, whose body is written once. It is named first, so that it can call itself. */
  declare(subject: object, parameters: string, body: () => string): string {
    let name = this.functions.get(subject);
    if (name === undefined) {
      name = this.name('f');
      this.functions.set(subject, name);
      this.sources.push(`const ${name} = (${parameters}) => {\n${body()}\n};`);
    }
    return name;
  }

  /** The value of `entry`, or undefined where code generation is forbidden. */
  build<T>(entry: string): T | undefined {
    // Constants, unlike parameters, let the optimiser inline the checks that they hold.
    const bindings = [...this.bound.values()].map((name, index) => `const ${name} = bound[${index}];`);
    const source = `'use strict';\n${bindings.join('\n')}\n${this.sources.join('\n')}\nreturn ${entry};`;
    let make: (bound: unknown[]) => T;
    try {
      make = new Function('bound', source) as typeof make;
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      return undefined;
    }
    return make([...this.bound.keys()]);
  }
}
