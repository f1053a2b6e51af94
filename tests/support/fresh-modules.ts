// Runs before each test file. Files share a process and its packages, but each gets new copies of
// the project's modules, with empty caches, and nothing that the file before it has faked.
import { vi } from "vitest";

vi.resetModules();
vi.restoreAllMocks();
vi.useRealTimers();
vi.unstubAllEnvs();
vi.unstubAllGlobals();
