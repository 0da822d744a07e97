/**
 * Gives an object a property of its own, and returns a function that puts back what was there. If other code has
 * wrapped the property since, that function leaves it alone. So `value` must do no harm when it outlives its use.
 */
export function override(target: object, key: PropertyKey, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(target, key);
  Object.defineProperty(target, key, { value, configurable: true, writable: true });
  return () => {
    if (Reflect.get(target, key) !== value) return;
    if (before) Object.defineProperty(target, key, before);
    else Reflect.deleteProperty(target, key);
  };
}
