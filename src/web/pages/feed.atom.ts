import type { APIRoute } from "astro";
import { cacheFor } from "../http/cache-headers.ts";
import { TAG_ANY_CHANGE } from "../../core/cache-tags.ts";
import { titleUrl, wikiUrl, diffUrl } from "../urls.ts";
import { actionWord, subjectsOf } from "../changes/change-words.ts";
import { escapeXml, xmlResponse } from "../reading/xml.ts";
import { recentChanges, type Change } from "../../wiki/history.ts";

const RECENT_CHANGES = wikiUrl("/special/recent-changes");

function entryFor(origin: string, change: Change): string {
  const { titles, files } = subjectsOf(change);
  const [title] = titles;
  const word = actionWord(change);
  const subject = (title ? titles : files).slice(0, 3).join(", ") || "Several files";
  const link = (rel: string, path: string): string =>
    `<link rel="${rel}" href="${escapeXml(origin + path)}"/>`;
  return [
    "<entry>",
    `<id>${escapeXml(origin)}${RECENT_CHANGES}?from=${change.revision}</id>`,
    `<title>${escapeXml(word ? `${subject} (${word})` : subject)}</title>`,
    link("alternate", title ? titleUrl("wiki", title) : RECENT_CHANGES),
    title ? link("related", diffUrl(title, change.revision)) : "",
    `<updated>${new Date(change.time).toISOString()}</updated>`,
    `<author><name>${escapeXml(change.author)}</name></author>`,
    `<summary>${escapeXml(change.summary)}</summary>`,
    "</entry>",
  ].join("");
}

export const GET: APIRoute = async ({ locals: { backend, settings }, url }) => {
  const { changes } = await recentChanges(backend, settings);
  const origin = escapeXml(url.origin);
  const response = xmlResponse("application/atom+xml", [
    '<feed xmlns="http://www.w3.org/2005/Atom">',
    `<id>${origin}${wikiUrl("/feed.atom")}</id>`,
    `<title>${escapeXml(settings.site.name)}: recent changes</title>`,
    `<link rel="self" href="${origin}${wikiUrl("/feed.atom")}"/>`,
    `<link rel="alternate" href="${origin}${RECENT_CHANGES}"/>`,
    `<updated>${new Date(changes[0]?.time ?? 0).toISOString()}</updated>`,
    ...changes.map((change) => entryFor(url.origin, change)),
    "</feed>",
  ]);
  cacheFor(response.headers, [TAG_ANY_CHANGE]);
  return response;
};
