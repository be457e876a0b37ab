import assert from "node:assert/strict";
import { test } from "node:test";
import { namesOnly } from "../../src/colours";

test("keywords lose their semantic tokens, and names keep their places", () => {
  // let f x =
  //   if x
  const data = [
    [0, 0, 3, 0, 0],
    [0, 4, 1, 1, 1],
    [0, 2, 1, 2, 1],
    [1, 2, 2, 0, 0],
    [0, 3, 1, 2, 0],
  ];
  const kept = namesOnly(data.flat(), ["keyword", "function", "parameter"]);
  assert.deepEqual([...kept], [0, 4, 1, 1, 1, 0, 2, 1, 2, 1, 1, 5, 1, 2, 0]);
});
