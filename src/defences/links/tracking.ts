// These say where a reader came from, whatever their value.
const TRACKERS =
  /(?:utm|mtm|pk|piwik|matomo|hsa|itm|at|ns|wt)[_.][\w.]+|ref(?:[_-]?(?:src|source|url|domain|site))?|[\w-]{0,20}referr?er\w{0,20}|referral|refer_?url|(?:fb|share|traffic)_source|campaign\w*|[cs]mp?id|[nosi]cid|trk|spm/;
// With a whole URL these may say what to load, so only a bare host counts as a mention.
const LOOSE_TRACKERS = /source|src|from|via|origin/;

const MENTION = new RegExp(
  `([?&;#](?:(?:${TRACKERS.source})=|(?:${LOOSE_TRACKERS.source})=(?!https?[:%]|/|%2f)))([^?&;#\\s]+)`,
  "gi",
);

/** Blanks out the values of tracking parameters. Everything else keeps its position. */
export function withoutMentions(link: string): string {
  return link.replace(MENTION, (_, name: string, value: string) => name + "&".repeat(value.length));
}
