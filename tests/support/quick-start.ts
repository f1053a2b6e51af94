import { tmpdir } from "node:os";
import { join } from "node:path";

/** Variables for a Node process that a test starts, so that it reuses what earlier ones compiled. */
export const QUICK_START = { NODE_COMPILE_CACHE: join(tmpdir(), "node-compile-cache") };
