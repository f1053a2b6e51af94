import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { runUpkeep } from "../../src/upkeep/upkeep.ts";
import { callApi, testBackend } from "../support/backend.ts";

test("the build hook fires once an interval, and saves in between get one later build", async () => {
  let builds = 0;
  const hook = createServer((_request, response) => response.end(String(++builds))).listen(
    0,
    "127.0.0.1",
  );
  await once(hook, "listening");
  onTestFinished(() => void hook.close());
  const wiki = await testBackend({
    variables: { HEDGEROW_BUILD_HOOK: `http://127.0.0.1:${hook.address().port}/` },
  });
  const endInterval = () => wiki.db.redis.del(wiki.db.key("limit:build-hook"));
  await endInterval();
  builds = 0;

  for (const title of ["One", "Two", "Three"]) {
    await callApi(wiki, "PUT", `/api/pages/${title}`, {
      json: { text: title, baseRevision: null },
      admin: true,
    });
    await wiki.settled();
  }
  await runUpkeep(wiki);
  expect(builds).toBe(1);

  for (const _ of [1, 2]) {
    await endInterval();
    await runUpkeep(wiki);
  }
  expect(builds).toBe(2);
});
