/**
 * Gives `target` fields that are computed when one is first used. They are enumerable, so
 * `JSON.stringify` and `structuredClone` see plain data.
 */
export function withLazy<Rest extends object, Lazy extends object>(
  rest: Rest,
  keys: (keyof Lazy & string)[],
  compute: () => Lazy,
): Rest & Lazy {
  const target = {} as Rest & Lazy;
  let values: Lazy | undefined;
  const settle = (): Lazy => {
    if (values) return values;
    values = compute();
    // This fails on a frozen object, as a store of state makes them. That keeps its getters.
    for (const key of keys)
      Reflect.defineProperty(target, key, { value: values[key], writable: true });
    return values;
  };
  for (const key of keys) {
    Object.defineProperty(target, key, {
      enumerable: true,
      configurable: true,
      get: () => settle()[key],
      set(value: Lazy[typeof key]) {
        settle()[key] = value;
        Reflect.defineProperty(target, key, { value });
      },
    });
  }
  return Object.assign(target, rest);
}

/** The fields of an object but these, which are not read. */
export function without<T extends object, Key extends keyof T>(
  source: T,
  keys: Key[],
): Omit<T, Key> {
  const kept = (Object.keys(source) as Key[]).filter((key) => !keys.includes(key));
  return Object.fromEntries(kept.map((key) => [key, source[key]])) as unknown as Omit<T, Key>;
}
