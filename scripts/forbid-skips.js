/**
 * A reporter for `node --test` that fails the run if a test was skipped.
 * @param {AsyncIterable<import("node:test/reporters").TestEvent>} events
 */
export default async function* forbidSkips(events) {
  for await (const { type, data } of events) {
    if (type !== "test:pass" && type !== "test:fail") continue;
    const reason = data.skip ?? data.todo;
    if (reason === undefined || reason === false) continue;
    process.exitCode = 1;
    yield `In CI every test must run, but "${data.name}" did not${reason === true ? "" : `: ${reason}`}.\n`;
  }
}
