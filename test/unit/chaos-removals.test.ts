import { expect, test } from "vitest";
import { REMOVALS, sourceWithout } from "../chaos/build.ts";

test.each(Object.keys(REMOVALS))("the chaos run's --without %s still fits the source", (name) => {
  expect(sourceWithout(name)).not.toContain(REMOVALS[name].from);
});
