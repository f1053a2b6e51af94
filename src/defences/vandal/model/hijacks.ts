import { parse } from "tldts";
import { isWellKnownSite } from "../../../core/well-known-sites.ts";
import { findLinks, type Link } from "./find-links.ts";
import type { LinearModel } from "./linear-model.ts";
import { isFamous } from "./link-features.ts";
import type { ParsedEdit } from "./parse-edit.ts";
import { quoted } from "./reasons.ts";
import { repointedLinks, type Repointing } from "./repointed-links.ts";
import { isFileHost, isProgram, isShortener } from "./sites.ts";

export interface Hijacks {
  /** Why the edit must be held, if it must. */
  reason: string | null;
  /** The same words for a link that seems only to follow a project to its new home. */
  doubt: string | null;
}

// Where a wrong link costs a reader most: they will run what they get, sign in or pay.
const SENSITIVE =
  /download|install|setup|releases?\b|\bbinar|\blog.?in\b|\bsign.?in\b|password|donat|wallet|\bcurl |\bwget |herunterlad|télécharg|descarg|baixar|скача|下载|下載|ダウンロード|다운로드/i;
const COMMON_PARTS =
  /^(?:https?|html?|index|docs?|wiki|blog|pages?|home|here|this|link|site|main|master|tree|blob|guide|github|gitlab|source|code)$/;
// A famous name says nothing about what anyone can put there.
const TAKES_UPLOADS = /^(?:drive|docs|forms)\.google\.|(?:^|\.)(?:dropbox|live|discord|vk)\.com$/;
const YOUTUBE = /^youtu(?:\.be|be\.com)$/;
// These are countries' domains too, but a label that ends in one is usually a file's name.
const FILE_NAME = /\.(?:md|py|sh|rs|pl|pm|ps|so|cc|ml|mk|am|in|ac|tf|zip|mov|java|org|net|io)$/i;

function isArchivedCopy({ from, to }: Repointing): boolean {
  return to.host === "web.archive.org" && to.path.includes(from?.domain ?? "/web/");
}

function staysOnYouTube({ from, to }: Repointing): boolean {
  return YOUTUBE.test(from?.domain ?? "") && YOUTUBE.test(to.domain);
}

function hidesOrRuns(link: Link): boolean {
  return isShortener(link.domain) || isFileHost(link.domain) || isProgram(link.path);
}

function isSensitive({ from, to }: Repointing): boolean {
  const near = `${to.label ?? ""} ${to.lead.slice(-40)} ${from?.path ?? ""} ${to.url}`;
  return hidesOrRuns(to) || SENSITIVE.test(near);
}

/** Whether the new address still carries the name of what was linked. */
function keepsName({ from, to }: Repointing): boolean {
  const old = `${to.label ?? ""} ${from?.host.replace(/\.\w+$/, "") ?? ""} ${from?.path ?? ""}`;
  const address = `${to.host}${to.path}`.toLowerCase().replace(/[^a-z\d]/g, "");
  const names = old.toLowerCase().match(/[a-z\d]{4,}/g) ?? [];
  return names.some((name) => !COMMON_PARTS.test(name) && address.includes(name));
}

/**
 * Projects do move: one good edit in fifty points a link elsewhere, which is too many to hold.
 * Nothing here depends on what a wiki has learned, so no one can teach their way past it.
 */
function seemsAMove(
  pair: Repointing,
  { edit, summary }: ParsedEdit,
  domains: LinearModel,
): boolean {
  const { from, to, isDisguised } = pair;
  const isExplained = summary !== "";
  const isShared = to.site !== to.domain;
  const isReputable = !isShared && isFamous(to.site, domains) && !TAKES_UPLOADS.test(to.host);
  if (isSensitive(pair))
    return (
      isReputable && isWellKnownSite(to.host) && isExplained && !edit.anonymous && !hidesOrRuns(to)
    );
  if (!isDisguised) return isExplained || !edit.anonymous || isReputable;
  if (from?.domain === to.domain) return !edit.anonymous && isExplained;
  if (edit.anonymous) return isExplained && (isReputable || (isShared && keepsName(pair)));
  return isReputable || keepsName(pair) || (isExplained && isShared);
}

/** The site that a label names, if the whole label is an address. */
function shownLink(label: string): Link | undefined {
  const shown = label.replace(/[*`<>\p{Cf}]/gu, "").trim();
  if (/\s|@|\]\(/.test(shown)) return undefined;
  if (/^(?:https?:\/\/|www\.)/i.test(shown)) return findLinks(shown)[0];
  const [host = "", ...path] = shown.split("/");
  const isAddress = /^[a-z\d.-]+$/.test(host) && parse(host).isIcann === true;
  const isFile = path.length === 0 && FILE_NAME.test(host);
  return isAddress && !isFile ? findLinks(`https://${shown}`)[0] : undefined;
}

/** Some projects have a name like `reactive.coffee`, and live in a repository of that name. */
function namesProject({ label, site, domain, path }: Link): boolean {
  const [, name] = /^([\w-]+)\.(?!com$|org$|net$)\w{4,}$/.exec(label ?? "") ?? [];
  return name !== undefined && site !== domain && path.toLowerCase().includes(name);
}

function falseLabel(link: Link): string | null {
  const shown = link.form === "bracketed" ? undefined : shownLink(link.label ?? "");
  if (!shown || shown.site === link.site || shown.site === link.domain || namesProject(link))
    return null;
  // An archive or a documentation site names the original in its own path.
  if (/^(?:web\.archive\.org|pkg\.go\.dev|godoc\.org)$/.test(link.host)) return null;
  return `Shows the address ${quoted([shown.site])} on a link that leads to ${quoted([link.site])}`;
}

function described({ from, to }: Repointing): string {
  const link = to.label?.trim() ? `the link ${quoted([to.label])}` : "a link";
  const where = from?.domain === to.domain ? "another owner" : "another site";
  return `Points ${link} at ${where}: ${quoted([to.site])}`;
}

export function hijacksIn(parsed: ParsedEdit, domains: LinearModel): Hijacks {
  const isVouched = ({ host, site, domain }: Link): boolean =>
    site === domain && parsed.edit.vouchedHosts?.has(host) === true;
  const pairs = repointedLinks(parsed.edit).filter(
    (pair) => !isArchivedCopy(pair) && !staysOnYouTube(pair) && !isVouched(pair.to),
  );
  // No honest move gathers the links of three sites in one.
  const count = (sites: (string | undefined)[]): number => new Set(sites).size;
  const gathers =
    count(pairs.map(({ from }) => from?.site)) >= 3 * count(pairs.map(({ to }) => to.site));
  const hijack = pairs.find((pair) => gathers || !seemsAMove(pair, parsed, domains));
  const mislabelled = parsed.relabelledLinks.map(falseLabel).find((reason) => reason !== null);
  return {
    reason: hijack ? described(hijack) : (mislabelled ?? null),
    doubt: pairs[0] ? described(pairs[0]) : null,
  };
}
