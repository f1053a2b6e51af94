import { parseArgs } from "node:util";
import { decodeFile, type Decoded } from "../core/decode-text.ts";
import type { ListName } from "../core/paths.ts";
import { reportOnList } from "../defences/links/list-report.ts";
import { readList, type Rule } from "../defences/links/list.ts";
import { matchLinks, type LinkHit, type LinkLists } from "../defences/links/matcher.ts";
import { RuleSet } from "../defences/links/rule-set.ts";
import { processorBudget } from "../defences/links/processor-budget.ts";
import { readInputLines, readUserFile } from "./input.ts";
import { UsageError } from "./usage-error.ts";

interface ListFile extends Decoded {
  name: ListName;
  path: string;
}

async function readFiles(name: ListName, paths: string[]): Promise<ListFile[]> {
  return Promise.all(
    paths.map(async (path) => ({ name, path, ...decodeFile(await readUserFile(path)) })),
  );
}

/** Names the faulty lines on stderr. A rule that is only too wide is applied, to show what it does. */
function rulesOf({ name, path, text, guess }: ListFile): Rule[] {
  const list = readList(text, "link");
  if (list.rules.length + list.catchAll.length === 0) console.error(`${path}: holds no rules`);
  const tooWide = list.catchAll.filter(({ vacuous }) => !vacuous);
  const { errors, warnings } = reportOnList(name, text, guess);
  for (const { line, text: rule, message } of errors) {
    const fate = tooWide.some((wide) => wide.line === line)
      ? "is one a wiki refuses"
      : "is left out";
    console.error(`${path}:${line}: line ${line} ${fate}. ${message} Rule: ${rule.slice(0, 100)}`);
  }
  for (const { line, text: rule, message } of warnings) {
    console.error(`${path}:${line}: warning. ${message}${rule && ` Rule: ${rule.slice(0, 100)}`}`);
  }
  return [...list.rules, ...tooWide].sort((one, other) => one.line - other.line);
}

async function readLists(args: string[]): Promise<LinkLists> {
  const { values } = parseArgs({
    args,
    options: {
      blacklist: { type: "string", multiple: true, default: [] },
      whitelist: { type: "string", multiple: true, default: [] },
      matching: { type: "string", default: "strict" },
    },
  });
  const matching = values.matching === "default" ? "strict" : values.matching;
  if (matching !== "strict" && matching !== "mediawiki") {
    throw new UsageError(`--matching must be strict or mediawiki, not "${matching}"`);
  }
  if (values.blacklist.length === 0) throw new UsageError("check-links needs --blacklist FILE");
  const blacklists = await readFiles("spam-blacklist", values.blacklist);
  const whitelists = await readFiles("spam-whitelist", values.whitelist);
  return {
    blacklists: blacklists.map((file) => RuleSet.of(file.path, "link", rulesOf(file))),
    whitelist: whitelists[0] ? RuleSet.of("whitelist", "link", whitelists.flatMap(rulesOf)) : null,
    matching,
  };
}

function detailsOf({ match, source, line, rule, unchecked }: LinkHit): string[] {
  const details = [unchecked ? "(not checked in time)" : match, `${source}:${line}`, rule];
  return details.map((detail) => detail.replace(/[\t\n\r]/g, " "));
}

export async function run(args: string[]): Promise<number> {
  const lists = await readLists(args);
  let anyBlocked = false;
  const rows = (await readInputLines()).map((url) => {
    const [hit] = matchLinks(lists, [url.trim()], processorBudget());
    anyBlocked ||= hit !== undefined;
    return `${[url, ...(hit ? ["blocked", ...detailsOf(hit)] : ["allowed"])].join("\t")}\n`;
  });
  process.stdout.write(rows.join(""));
  return anyBlocked ? 1 : 0;
}
