/** What a stranger meets at a live site's address. It needs no variable, and changes nothing. */
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { SECOND } from "../../core/clock.ts";
import { reasonOf } from "../../core/log-line.ts";
import { failed, ok, warning, type Check, type Finding } from "./check.ts";

interface Reply {
  status: number;
  headers: Headers;
  text: string;
}

const TIMEOUT_MS = 20 * SECOND;
const REDIRECTS = 5;
/** Netlify has many caches, and a request may meet one that has no copy yet. */
const CACHE_TRIES = 4;
const GATE_HEADER = "x-hedgerow-gate";
const MAKE_PUBLIC =
  "If the project is private, open Project configuration > General > Visitor access > Project visibility, and make it public.";
const CHECK_ADDRESS = "Give the wiki's own address, with its base path if it has one.";

const meSchema = z.object({ rights: z.array(z.string()) });
const healthSchema = z.object({ status: z.string(), redis: z.boolean(), repository: z.boolean() });

/** Follows redirects within the site only. */
async function get(url: URL, redirects = REDIRECTS): Promise<Reply> {
  const response = await fetch(url, {
    headers: { "user-agent": "hedgerow-doctor", accept: "text/html,*/*" },
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const reply = { status: response.status, headers: response.headers, text: await response.text() };
  const next =
    reply.headers.has("location") && URL.parse(reply.headers.get("location") ?? "", url.href);
  return next && next.origin === url.origin && redirects > 0 ? get(next, redirects - 1) : reply;
}

function jsonIn<T>({ text }: Reply, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Another machine's words, made safe for a terminal. */
function quoted(text: string): string {
  return text
    .replace(/[\p{C}\s]+/gu, " ")
    .trim()
    .slice(0, 400);
}

function frontPage({ status, headers, text }: Reply): Finding {
  if (status === 200) return ok("The front page is served with no sign-in.");
  const location = headers.get("location");
  if (location) {
    const target = quoted(location.replace(/\?.*/, ""));
    return failed(`Visitors are sent to ${target}.`, `${MAKE_PUBLIC} ${CHECK_ADDRESS}`);
  }
  const detail = `The front page answers ${status}.`;
  if (status >= 500) {
    const advice = headers.get("content-type")?.startsWith("text/plain") && quoted(text);
    return failed(detail, advice || "Read the function log in Netlify, and check its credits.");
  }
  if (headers.has(GATE_HEADER) && status !== 404) {
    const mend = "It may be under attack, or set to turn scripts away. Try it in a private window.";
    return warning(`The gate stops this script with ${status}.`, mend);
  }
  return failed(detail, status === 401 || status === 403 ? MAKE_PUBLIC : CHECK_ADDRESS);
}

function gate({ headers }: Reply): Finding {
  return headers.has(GATE_HEADER)
    ? ok("It runs.")
    : failed(
        "Pages are served without it, so nothing stops a crawler.",
        "Read the edge function log in Netlify. The variables' scope must include Functions.",
      );
}

async function cache(site: URL): Promise<Finding> {
  for (let attempt = 0; attempt < CACHE_TRIES; attempt++) {
    await sleep(attempt * 500);
    const status = (await get(site)).headers.get("cache-status") ?? "";
    if (/"Netlify \w+"; *hit/i.test(status)) return ok("A repeated view is a hit.");
  }
  return failed(
    "Each view runs a function, which uses up a free plan quickly.",
    "Remove any header rule or proxy that turns caching off.",
  );
}

function editing(reply: Reply): Finding {
  const me = jsonIn(reply, meSchema);
  if (!me)
    return failed(
      `The wiki's API answers ${reply.status}, and not as Hedgerow does.`,
      CHECK_ADDRESS,
    );
  return me.rights.includes("edit")
    ? ok("A stranger has the right to edit.")
    : warning("Only accounts may edit.", "If that is not meant, see the account settings.");
}

function services(reply: Reply): Finding {
  const health = jsonIn(reply, healthSchema);
  if (health?.status === "ok") return ok("Redis and the repository answer, and no edit is queued.");
  const down = health && [!health.redis && "Redis", !health.repository && "the repository"];
  const detail = down?.some(Boolean)
    ? `No answer from ${down.filter(Boolean).join(" or ")}.`
    : health
      ? "Edits are waiting for the repository."
      : `The health check answers ${reply.status}.`;
  return failed(detail, "Open /admin/services, which says how to mend it.");
}

function badge({ text }: Reply): Finding {
  return /<script[^>]+\/\.netlify\/scripts\/hud/.test(text)
    ? warning(
        "Netlify adds its badge, which the wiki's content security policy breaks.",
        "Turn it off under Project configuration > General > Powered by Netlify badge.",
      )
    : ok("Netlify adds none.");
}

/** `site` is the address of the front page, and ends in a slash. */
export async function checkFromOutside(site: URL): Promise<Check[]> {
  const checks: Check[] = [];
  const add = (name: string, finding: Finding): number => checks.push({ name, ...finding });
  try {
    const front = await get(site);
    add("Strangers", frontPage(front));
    if (checks[0]?.state === "failed") return checks;
    add("Gate", gate(front));
    add("Services", services(await get(new URL("api/health", site))));
    if (front.status !== 200) return checks;
    add("Cache", await cache(site));
    add("Editing", editing(await get(new URL("api/me", site))));
    add("Badge", badge(front));
  } catch (error) {
    const reason = reasonOf(error instanceof Error ? (error.cause ?? error) : error);
    add("Address", failed(`The site cannot be reached: ${reason}`, CHECK_ADDRESS));
  }
  return checks;
}
