// Declarations that no value can meet, in each way that a programmer might write one.
import { Equals, ValidateBy } from 'class-validator';

/** How often one of them has been asked about a value. */
export const asked = { count: 0 };

function never() {
  asked.count++;
  return false;
}

/** Else class-validator leaves a constraint out where the route has groups. */
const ALWAYS = { always: true };
const fails = (_data, { fail }) => void (never() || fail('', 'Never.'));
const onField = (make) => (api, Class, name) => make(api)(Class.prototype, name);
const onClass = (statics) => (_api, Class) => Object.assign(Class, statics);

export const UNMEETABLE = {
  rule: onField(({ Rule }) => Rule(never)),
  asyncRule: onField(({ Rule }) => Rule(async () => never())),
  ruleObject: onField(({ Rule }) => Rule({ name: 'never', validate: never })),
  ruleForItems: onField(({ Rule }) => Rule(never, { each: true })),
  builtInRule: onField(({ In }) => In(['no such value'])),
  bounds: onField(({ Rule }) => Rule('min:10|max:5')),
  constraint: onField(() => Equals('no such value', ALWAYS)),
  ownConstraint: onField(() => ValidateBy({ name: 'never', validator: { validate: never } }, ALWAYS)),
  constraintForItems: onField(() =>
    ValidateBy({ name: 'never', validator: { validate: never } }, { ...ALWAYS, each: true }),
  ),
  classRules: ({ Rules }, Class, name) => Rules({ [name]: never })(Class),
  staticRules: (_api, Class, name) => Object.assign(Class, { rules: { [name]: never } }),
  rulesMethod: (_api, Class, name) => Object.assign(Class.prototype, { rules: () => ({ [name]: never }) }),
  after: onClass({ after: fails }),
  asyncAfter: onClass({ after: async (data, context) => fails(data, context) }),
  afterMethod: (_api, Class) => Object.assign(Class.prototype, { after: fails }),
  authorizeMethod: (_api, Class) => Object.assign(Class.prototype, { authorize: never }),
};
