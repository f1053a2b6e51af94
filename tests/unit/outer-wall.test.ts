import { expect, test, vi } from "vitest";
import { outerWall } from "../../src/integration/outer-wall.ts";

test("Netlify's limit by address is left out behind a trusted proxy, unless the owner sets one", () => {
  expect(outerWall({}, "gate")).toMatchObject({ windowLimit: 3600, windowSize: 180 });
  vi.stubEnv("HEDGEROW_TRUSTED_PROXIES", "198.51.100.0/24");
  expect(outerWall({}, "gate")).toBeUndefined();
  expect(outerWall({ rateLimit: 100 }, "api")).toMatchObject({ windowLimit: 150 });
});
