import { z } from "zod";
import { SECOND } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { titleOfPath } from "../../core/paths.ts";
import type { SecondOpinion } from "../../core/second-opinion.ts";
import type { Visit } from "../../accounts/visit.ts";
import { textOf, type Draft } from "../draft.ts";
import type { Merge } from "./merge-step.ts";

const WAIT_MS = 2 * SECOND;
const REASON_CHARACTERS = 300;

const opinionSchema = z.object({ hold: z.boolean(), reason: z.string().catch("") });

/** The reason to hold the edit. Null if the site's function has none, fails or is slow. */
export async function askOpinion(
  ask: SecondOpinion,
  { settings, editor }: Visit,
  { action, summary, anonymous }: Draft,
  { files: [file] }: Merge,
): Promise<string | null> {
  const title = file && titleOfPath(settings.site.pagesFolder, file.path);
  const after = textOf(file?.after ?? null);
  // The text of a moved page is other people's work.
  if (!title || after === null || action === "move") return null;

  const { name, address } = editor;
  const edit = { title, before: file.before, after, summary, editor: name, anonymous, address };
  const waiting = new AbortController();
  const late = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    late.reject(new Error(`No answer in ${WAIT_MS / SECOND} seconds.`));
    waiting.abort();
  }, WAIT_MS);
  try {
    const answer = await Promise.race([ask({ ...edit, signal: waiting.signal }), late.promise]);
    const { hold, reason } = opinionSchema.parse(answer);
    const told = reason.trim().slice(0, REASON_CHARACTERS).toWellFormed();
    return hold ? told || "The site's second opinion holds it." : null;
  } catch (error) {
    logFault("asking for a second opinion", error);
    return null;
  } finally {
    clearTimeout(timer);
  }
}
