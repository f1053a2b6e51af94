import { z } from "zod";
import { isRange } from "../core/address.ts";
import { HEADER_NAME, rangesIn } from "../core/client-address.ts";
import { EnvironmentError, REDIS_TOKEN, REDIS_URL } from "./set-up-advice.ts";
import type { Variables } from "../settings/variables.ts";

export { EnvironmentError, type Variables };

/** What an HTTP header can carry. */
const TOKEN = /^[!-~]+$/;

function text(mend: string, shape = /./): z.ZodString {
  return z.string({ error: mend }).regex(shape, mend);
}

function address(mend: string): z.ZodURL {
  return z.url({ protocol: /^https?$/, error: mend });
}

const commonSchema = z.object({
  HEDGEROW_SECRET: text("Set it to 32 or more random characters."),
  HEDGEROW_ADMIN_TOKEN: text("Set it to 32 or more random letters and digits.", /^[ -~]+$/),
  UPSTASH_REDIS_REST_URL: address(REDIS_URL),
  UPSTASH_REDIS_REST_TOKEN: text(REDIS_TOKEN, TOKEN),
  HEDGEROW_REDIS_NAMESPACE: text(
    'Use only letters, digits, "-", "_" and ".".',
    /^[\w.-]+$/,
  ).optional(),
  HEDGEROW_TRUSTED_PROXIES: z
    .string()
    .refine(
      (list) => rangesIn(list).every(isRange),
      "List addresses or CIDR ranges, with commas between them.",
    )
    .optional(),
  HEDGEROW_PROXY_HEADER: text("Set it to the name of one header.", HEADER_NAME).optional(),
});

const deployedSchema = commonSchema.extend({
  HEDGEROW_GITHUB_REPO: text(
    'Set it to owner/name, with no "https://github.com/" and no ".git".',
    /^[\w-]+\/[\w.-]+(?<!\.git)$/,
  ),
  HEDGEROW_GITHUB_TOKEN: text('Set it to a token with "Contents: read and write" there.', TOKEN),
  HEDGEROW_GITHUB_API_URL: address("Set it to the address of the API, or remove it.").optional(),
});

export function checkEnvironment(variables: Variables): void {
  const schema = variables.HEDGEROW_CONTENT_DIR ? commonSchema : deployedSchema;
  const issues = schema.safeParse(variables).error?.issues ?? [];
  if (issues.length === 0) return;
  const lines = issues.map(({ path, message }) => {
    const name = path.join();
    return `${name} is ${variables[name] ? "wrong" : "missing"}. ${message}`;
  });
  throw new EnvironmentError(lines.join("\n"));
}
