const FUNCTIONS =
  /^(?:Number|String|Boolean|BigInt|parseInt|parseFloat|Object\.(?:keys|values|freeze)|Array\.from|Math\.(?!random$)\w+)$/;
const METHODS = /^(?:toISOString|getTime|toString|to(?:Lower|Upper)Case|trim|repeat|split|slice|concat|join)$/;

/** Whether a global function, such as `Math.round`, gives the same for the same arguments. */
export const isPureFunction = (name: string): boolean => FUNCTIONS.test(name);

/** The same for a method of a string, a list or a date. */
export const isPureMethod = (name: string): boolean => METHODS.test(name);
