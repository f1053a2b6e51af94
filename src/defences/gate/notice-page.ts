import { wikiUrl } from "../../core/base-path.ts";

export const NEVER_CACHED = {
  "cache-control": "no-store",
  "netlify-cdn-cache-control": "no-store",
};

const HEADERS = {
  ...NEVER_CACHED,
  "content-type": "text/html; charset=utf-8",
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "x-robots-tag": "noindex, nofollow",
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function signInLink(returnPath: string): string {
  const href = wikiUrl(`/login?next=${encodeURIComponent(returnPath)}`);
  return `<a href="${escapeHtml(href)}" rel="nofollow">sign in</a>`;
}

interface Notice {
  status: number;
  siteName: string;
  heading: string;
  /** HTML. */
  body: string;
  script?: boolean;
}

/** A whole page made at the edge, so that turning a crawler away calls no function. */
export function noticePage({ status, siteName, heading, body, script }: Notice): Response {
  const site = escapeHtml(siteName);
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading} · ${site}</title>
<link rel="icon" href="${wikiUrl("/favicon.svg")}">
<link rel="stylesheet" href="${wikiUrl("/challenge.css")}">
${script ? `<script type="module" src="${wikiUrl("/challenge.js")}"></script>` : ""}
</head>
<body class="gate">
<header><a href="${wikiUrl("/")}">${site}</a></header>
<main>
<h1>${heading}</h1>
${body}
</main>
</body>
</html>
`;
  return new Response(html, { status, headers: HEADERS });
}
