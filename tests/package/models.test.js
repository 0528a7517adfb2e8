/** Every row of the tables in tests/models, through the package. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { check, toCertificate, toWitness, verify } from "kstep";
import { readModel, readTable } from "./support.js";

for (const folder of ["cases", "designs", "saved", "btor2"]) {
  const table = readTable(folder);
  for (const file of new Set(table.map((row) => row.file))) {
    const rows = table.filter((row) => row.file === file);
    const model = readModel(`${folder}/${file}`);
    const properties = rows.map((row) => row.property);

    test(`${folder}/${file} gets its verdicts, with evidence that verifies`, async () => {
      const result = await check(model, { properties });
      assert.deepEqual(JSON.parse(JSON.stringify(result)), result);
      for (const [at, { verdict, index }] of result.properties.entries()) {
        assert.equal(verdict, rows[at].verdict, rows[at].property);
        const evidence =
          verdict === "safe"
            ? await toCertificate(model, result, { property: index })
            : toWitness(result, index);
        assert.equal((await verify(model, evidence, { property: index })).valid, true);
      }
    });

    const failing = rows.filter((row) => row.verdict === "unsafe" && row.shortest);
    if (failing.length === 0) continue;
    test(`${folder}/${file} gets its shortest traces`, async () => {
      for (const options of [
        { engine: "bmc" },
        { shortest: true },
        { shortest: true, workers: 3 },
      ]) {
        const result = await check(model, {
          ...options,
          properties: failing.map((row) => row.property),
        });
        assert.deepEqual(
          result.properties.map(({ trace }) => [trace.steps.length, trace.shortest]),
          failing.map((row) => [Number(row.shortest), true]),
          JSON.stringify(options),
        );
      }
    });
  }
}
