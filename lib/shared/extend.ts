/**
 * Returns `{ ...base, ...more }`, for code that runs on every page. Where a literal begins with a spread and then adds
 * a property, Node 20 makes a new hidden class each time. That is some twenty times slower, and it also slows every
 * function that later reads the object. A spread that only replaces properties is quick as it is.
 */
export function extend<Base extends object, More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More {
  return Object.assign({}, base, more);
}
