// A setup file. `new Function` fails as it does under a Content-Security-Policy, so the engine answers every input.
// Express 4 generates functions as it loads, so it goes first.
import 'express4';

function refuse(): never {
  throw new EvalError('Code generation from strings disallowed for this context');
}

globalThis.Function = new Proxy(Function, { apply: refuse, construct: refuse });
