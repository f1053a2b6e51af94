import { expect, onTestFinished, test } from "vitest";
import { reachInProcess, startJsonService } from "../../../netlify/local/json-service.ts";

test("a service answers alike over its socket and in process, faults included", async () => {
  const service = await startJsonService(({ path, headers, body }) => [
    201,
    [path, headers.get("x-note"), JSON.parse(body.toString())],
  ]);
  onTestFinished(() => service.close());
  const ask = async (body) => {
    const init = { method: "POST", headers: { "x-note": "n" }, body };
    const reply = await fetch(`${service.url}/a`, init);
    return [reply.status, await reply.json()];
  };
  const overSocket = [await ask('"é"'), await ask("{")];
  expect(overSocket).toMatchObject([
    [201, ["/a", "n", "é"]],
    [400, { error: expect.stringContaining("SyntaxError") }],
  ]);

  await service.close();
  const shortcut = reachInProcess([service]);
  expect([await ask('"é"'), await ask("{")]).toEqual(overSocket);
  shortcut[Symbol.dispose]();
  await expect(ask("1")).rejects.toThrow("fetch failed");
});
