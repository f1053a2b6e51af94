import { afterAll, describe, vi } from "vitest";

// The fault tests again, with round trips to GitHub and its late reads.
vi.stubEnv("HEDGEROW_TEST_REALISTIC", "1");
afterAll(() => vi.unstubAllEnvs());

describe("saving", async () => {
  await import("../integration/faults/saving.test.ts");
});
describe("a whole site", async () => {
  await import("./faults/whole-site.test.ts");
});
