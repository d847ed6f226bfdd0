import assert from "node:assert/strict";
import { test } from "node:test";
import { validateSchema } from "graphql";
import { apiSchema } from "#dist/resolvers/api.js";

test("the schema is valid, and every type, field, argument and value has a description", () => {
  assert.deepEqual(validateSchema(apiSchema()), []);
  const bare = [];
  for (const type of Object.values(apiSchema().getTypeMap()).filter(({ name }) => !name.startsWith("__"))) {
    if (!type.description) bare.push(type.name);
    for (const part of type.getValues?.() ?? Object.values(type.getFields?.() ?? {})) {
      if (!part.description) bare.push(`${type.name}.${part.name}`);
      for (const { name, description } of part.args ?? [])
        if (!description) bare.push(`${type.name}.${part.name}(${name})`);
    }
  }
  assert.deepEqual(bare, []);
});
