// A setup file. `new Function` fails as it does under a Content-Security-Policy, so the engine answers every input.
function refuse(): never {
  throw new EvalError('Code generation from strings disallowed for this context');
}

globalThis.Function = new Proxy(Function, { apply: refuse, construct: refuse });
