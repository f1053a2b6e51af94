import { execFileSync, spawnSync } from "node:child_process";

export const hasPhp =
  spawnSync("php", ["-r", "exit(PCRE_VERSION_MINOR == 42 ? 0 : 1);"]).status === 0;
export const NO_PHP = "php with PCRE2 10.42, the reference for the dialect, is not installed";

// Auto-possession is off because in 10.42 it loses a few matches, as of `(?>|/x?\G)A`.
const SCRIPT = String.raw`
  foreach (json_decode(stream_get_contents(STDIN)) as [$rule, $links]) {
    $escaped = preg_replace('~\\\\*/~', '\\\\/', $rule);
    $regex = '/(*NO_AUTO_POSSESS)(?:https?:)?\/\/+[a-z0-9_\-.]*(' . $escaped . ')/im';
    $valid = @preg_match("/$escaped/im", '') !== false && @preg_match($regex, '') !== false;
    $search = fn ($link) => match (@preg_match($regex, $link, $found, PREG_OFFSET_CAPTURE)) {
      1 => [$found[1][1], $found[1][1] + strlen($found[1][0])], 0 => null, false => 'gave up',
    };
    echo json_encode($valid ? array_map($search, $links) : null), "\n";
  }`;

/** For each [rule, links]: null if PCRE rejects the rule, else each link's [start, end] or null. */
export function askPreg(cases) {
  const options = { input: JSON.stringify(cases), encoding: "utf8", maxBuffer: 1 << 28 };
  const output = execFileSync("php", ["-d", "pcre.jit=0", "-r", SCRIPT], options);
  return output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}
