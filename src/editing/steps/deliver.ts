import type { Visit } from "../../accounts/visit.ts";
import { generatorOf } from "../../settings/generator.ts";
import { nextBuild } from "../build-hook.ts";
import { learnFromWrite } from "../learning/after-write.ts";
import type { Written } from "../learning/record-of.ts";
import type { Outcome } from "../outcome.ts";
import { isConfiguration } from "../proposals/propose.ts";
import { publishByPull } from "../proposals/publish-by-pull.ts";
import { publishOrQueue } from "../queue/outbox.ts";
import type { Write } from "../write.ts";
import { publish, type LinkCheck } from "./commit.ts";

interface Delivery {
  checkLinks: LinkCheck;
  /** The same each time that this change is sent, even if it is a move or an undo. */
  stableId: string;
  behindOthers: boolean;
}

/** Takes a write that passed every check to the repository, as a commit or a pull request. */
export async function deliver(
  visit: Visit,
  passed: Written & { write: Write },
  { checkLinks, stableId, behindOthers }: Delivery,
): Promise<Outcome> {
  const { backend, settings } = visit;
  const { write, draft, merge } = passed;
  const approves = write.approves !== undefined;
  // An approved edit that cannot be published now is safest where it is, in the review queue.
  const queueing = { mayQueue: write.action === "edit" && !approves, behindOthers };

  if (settings.site.publishing === "pull-request") {
    const named = { ...passed, draft: approves ? draft : { ...draft, id: stableId } };
    const open = (): Promise<Outcome> => publishByPull(visit, named, { approves, checkLinks });
    return publishOrQueue(backend, draft, open, queueing);
  }

  const isBuilt = generatorOf(backend, settings) !== "none" && !isConfiguration(draft);
  // Asked first, because this very commit may start a build, and with it the wait for the next.
  const build = isBuilt && { siteBuild: await nextBuild(backend) };
  const commit = (): Promise<Outcome> => publish(backend, settings, draft, merge, checkLinks);
  const outcome = await publishOrQueue(backend, draft, commit, queueing);
  await learnFromWrite(visit, passed, outcome);
  return outcome.status === "saved" ? { ...outcome, ...build } : outcome;
}
