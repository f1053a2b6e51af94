import type { BuiltSite } from "./built-site.ts";
import { textAnswer, type Answer, type Call, type Stage } from "./exchange.ts";
import type { Functions } from "./functions.ts";
import { loadStaticFiles } from "./static-files.ts";

/** What lies behind the CDN: functions by their paths, and static files. */
export async function openOrigin(site: BuiltSite, functions: Functions): Promise<Stage> {
  const findFile = await loadStaticFiles(site);
  const notFound = (call: Call): Answer => {
    const page = findFile({ ...call, url: new URL("/404.html", call.url) });
    return page ? { ...page, status: 404 } : textAnswer(404, "Not found.");
  };
  return async (call) => {
    const target = functions.all.find(({ route }) => route(call));
    const file = !target || target.preferStatic ? findFile(call) : null;
    return file ?? target?.invoke(call) ?? notFound(call);
  };
}
