import { z } from "zod";

export type Variables = Record<string, string | undefined>;

/** Names each variable that is missing or wrong, and never its value. */
export class EnvironmentError extends Error {}

const required = (mend: string): z.ZodString => z.string({ error: mend }).min(1, mend);

const commonSchema = z.object({
  HEDGEROW_SECRET: required("Set it to a long random string."),
  HEDGEROW_ADMIN_TOKEN: required("Set it to a long random string."),
  UPSTASH_REDIS_REST_URL: z.url({ protocol: /^https?$/, error: "Copy the REST URL from Upstash." }),
  UPSTASH_REDIS_REST_TOKEN: required("Copy the REST token from Upstash."),
});

const gitHubSchema = z.object({
  HEDGEROW_GITHUB_REPO: required("Set it to owner/name.").regex(
    /^[\w.-]+\/[\w.-]+$/,
    "Set it to owner/name.",
  ),
  HEDGEROW_GITHUB_TOKEN: required("Set it to a token that can write the repository's contents."),
});

export function checkEnvironment(variables: Variables): void {
  const schema = variables.HEDGEROW_CONTENT_DIR
    ? commonSchema
    : commonSchema.extend(gitHubSchema.shape);
  const issues = schema.safeParse(variables).error?.issues ?? [];
  if (issues.length === 0) return;
  const lines = issues.map(({ path, message }) => `${path.join()} is missing or wrong. ${message}`);
  throw new EnvironmentError(lines.join("\n"));
}
