import express from 'express';
import { copyFor } from '../promise/mixed/draw-input';
import { responder } from '../promise/mixed/surroundings';
import { HELD_VALUES } from './held-values';
import { outcome, snapshot } from './snapshot';

const OUTPUT_OPTIONS = [{ naming: 'snake_case' }, { enums: 'name' }, { groups: ['admin'] }, { enums: 'value' }];

/** Answers by what was asked. */
export type Answers = Record<string, string>;

const once = (make) => {
  let made: unknown;
  return (): any => (made ??= make());
};

/** One library with its own build of a drawn class, and all that is asked of it. */
export class Side {
  readonly classes = new Map();
  private readonly subclasses = new Map();
  private readonly api: any;
  private type: any;
  private readonly respond = once(() => responder(this.api, this.type, this.options));
  private readonly column = once(() => this.api.columnCast(this.type));

  constructor(
    readonly kit,
    private readonly drawn,
    private readonly options,
  ) {
    this.api = kit.api;
  }

  get isBuilt(): boolean {
    return this.type !== undefined;
  }

  /** An instance of a class that the drawn one does not name. */
  readonly stranger = (base = 'Data') => Object.assign(new this.kit.strangers[base](), { shownKey: 1n, secret: 's' });

  subclassInstance(Class) {
    if (!this.subclasses.has(Class)) {
      const { Field, Hidden, t } = this.api;
      class Sub extends Class {}
      for (const name of ['subKey', 'subSecret']) Field(t.string)(Sub.prototype, name);
      Hidden()(Sub.prototype, 'subSecret');
      this.subclasses.set(Class, Sub);
    }
    return Object.assign(Object.create(this.subclasses.get(Class).prototype), { subKey: 'a', subSecret: 's' });
  }

  describe(build): Answers {
    const { api, options } = this;
    const declaring = outcome(() => {
      this.type = build(this.kit, this.drawn.root, this.classes);
    });
    if (!this.isBuilt) return { declaring };
    const schema = (more) => outcome(() => JSON.stringify(this.kit.jsonSchemaOf(this.type, { ...options, ...more })));
    return {
      declaring,
      rulesOf: outcome(() => api.rulesOf(this.type, options)),
      'input schema': schema({}),
      'input schema for text': schema({ from: 'query', target: 'draft-07' }),
      'output schema': schema({ io: 'output' }),
      OpenAPI: outcome(() => JSON.stringify(this.document())),
      'registering returns': outcome(() => void this.respond()),
    };
  }

  private document() {
    const route = () => this.api.handle(this.type, (data) => data, { ...this.options, returns: this.type });
    const app = express().post('/', route());
    if (this.drawn.root.fields) app.get('/', route());
    return this.kit.openApi(app, { title: 'Drawn', version: '1' });
  }

  /** The result, or `{ thrown }`. A promise for an async class. */
  parse(input, options) {
    const sent = copyFor(this.kit, input);
    if (this.drawn.isAsync) return this.api.safeParse(this.type, sent, options).catch((thrown) => ({ thrown }));
    try {
      return this.api.safeParseSync(this.type, sent, options);
    } catch (thrown) {
      return { thrown };
    }
  }

  /** Reading without the rules. */
  hydrate(input, options): Answers {
    if (this.drawn.root.kind !== 'class') return {};
    const answers: Answers = { 'storing input': outcome(() => this.column().to(copyFor(this.kit, input))) };
    answers['opening input'] = outcome(() => this.column().from(copyFor(this.kit, input)));
    if (this.type.from) answers.from = outcome(() => this.type.from(copyFor(this.kit, input), options));
    if (this.type.from) answers.collect = outcome(() => this.type.collect([copyFor(this.kit, input)]));
    return answers;
  }

  /** Every way out for a parsed value. `stored` is the text that the released build stored for it. */
  write(data, [choice], stored?: string): Answers {
    const answers = this.waysOut(data, '');
    if (this.drawn.root.kind !== 'class') return answers;
    const text = stored ?? answers.storing;
    if (text.startsWith('text ')) answers['opening released text'] = outcome(() => this.column().from(text.slice(5)));
    if (choice % 3 === 0)
      answers['toPlain with options'] = outcome(() => this.api.toPlain(data, OUTPUT_OPTIONS[choice % 4]));
    else if (choice % 3 === 1 && data?.clone) answers.clone = outcome(() => [data.clone(), data.equals(data.clone())]);
    else if (!this.drawn.isAsync)
      answers['parsing an instance'] = outcome(() => this.api.safeParseSync(this.type, data, this.options));
    return answers;
  }

  /** The same for a value that the app has made or changed. */
  writeHeld(data, [choice, ...numbers]): { answers: Answers; value(): string } {
    const names = Object.keys(HELD_VALUES);
    const name = names[choice % names.length];
    const value: any = HELD_VALUES[name](this, data, numbers);
    const answers = this.waysOut(value, ` of ${name}`);
    if (data?.with && this.drawn.root.kind === 'class') {
      answers[`with ${name}`] = outcome(() => data.with({ ...value }));
      answers[`equals ${name}`] = outcome(() => data.equals(value));
    }
    return { answers, value: () => snapshot(value) };
  }

  private waysOut(value, suffix): Answers {
    const answers = {
      [`returns${suffix}`]: outcome(() => this.respond()(value)),
      [`JSON.stringify${suffix}`]: outcome(() => JSON.stringify(value)),
    };
    if (this.drawn.root.kind !== 'class') return answers;
    if (value instanceof this.type) answers[`toPlain${suffix}`] = outcome(() => this.api.toPlain(value));
    answers[`storing${suffix}`] = outcome(() => this.column().to(value));
    return answers;
  }
}
