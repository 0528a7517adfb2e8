/** Small records in the browser's local or session storage, each as JSON with its version. */
import * as v from "valibot";

/** Where storage is refused, even naming it throws. */
export function attempt<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** A convenience that can be lost without harm, such as the theme. */
export function preference<Value>(
  area: "localStorage" | "sessionStorage",
  key: string,
  schema: v.GenericSchema<Value>,
) {
  const record = v.pipe(
    v.string(),
    v.parseJson(),
    v.object({ version: v.literal(1), value: schema }),
  );
  return {
    read: () => attempt(() => v.parse(record, window[area].getItem(key)).value),
    write(value: Value): void {
      attempt(() => window[area].setItem(key, JSON.stringify({ version: 1, value })));
    },
    remove(): void {
      attempt(() => window[area].removeItem(key));
    },
  };
}
