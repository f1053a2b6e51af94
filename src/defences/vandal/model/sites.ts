import { getDomain } from "tldts";

function domains(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/));
}

/** Anyone can publish on these, under a name that opens the path. */
const SHARED_HOSTS = domains(`
  github.com gitlab.com bitbucket.org codeberg.org gitee.com sr.ht sourceforge.net launchpad.net
  huggingface.co docker.com npmjs.com pypi.org crates.io rubygems.org twitter.com x.com
  facebook.com instagram.com linkedin.com tiktok.com medium.com dev.to t.me discord.gg linktr.ee
  patreon.com ko-fi.com paypal.me opencollective.com sites.google.com`);

/** Path segments that come before the owner's name. */
const BEFORE_OWNER =
  /^(?:projects?|p|r|u|in|company|package|crates|gems|users?|orgs|sponsors|downloads|view|site|pages|#!)$/;

/** Other names of a shared host. */
const ALIASES = new Map([
  ["githubusercontent.com", "github.com"],
  ["x.com", "twitter.com"],
]);

/** Sites that give each owner a subdomain as well as a path. */
const OWNER_SUBDOMAIN = /^(?!www\.|downloads?\.)([^.]+)\.(github|gitlab|sourceforge)\.(?:io|net)$/;

const SHORTENERS = domains(`
  bit.ly bitly.com tinyurl.com goo.gl t.co ow.ly is.gd v.gd buff.ly adf.ly bit.do cutt.ly cutt.us
  rb.gy rebrand.ly shorturl.at tiny.cc t.ly s.id u.to clck.ru vk.cc shorte.st ouo.io bc.vc soo.gd
  short.gy shrtco.de urlz.fr x.co j.mp lnkd.in linkvertise.com surl.li tiny.one gg.gg qr.ae`);

const FILE_HOSTS = domains(`
  mediafire.com mega.nz mega.io anonfiles.com gofile.io sendspace.com 4shared.com zippyshare.com
  pixeldrain.com catbox.moe file.io ufile.io transfer.sh discordapp.com rapidgator.net filebin.net`);

/** The registered domain, such as `example.co.uk`, or the host when it has none. */
export function domainOfHost(host: string): string {
  return getDomain(host, { allowPrivateDomains: true }) ?? host;
}

/** Who controls an address: its domain, or on a shared host its owner, as in `github.com/acme`. */
export function siteOf(host: string, path: string, domain = domainOfHost(host)): string {
  const [, owner, forge] = OWNER_SUBDOMAIN.exec(host) ?? [];
  if (owner) return `${forge}.${forge === "sourceforge" ? "net" : "com"}/${owner}`;
  const name = host === "sites.google.com" ? host : (getDomain(host) ?? host);
  const shared = ALIASES.get(name) ?? name;
  if (!SHARED_HOSTS.has(shared)) return domain;
  const segments = path.toLowerCase().split(/[/?]/);
  const first = segments.find((segment) => segment !== "" && !BEFORE_OWNER.test(segment));
  const account = first?.replace(/^[@~]|[.,;:]$|#.*/g, "");
  return account ? `${shared}/${account}` : shared;
}

export function isShortener(domain: string): boolean {
  return SHORTENERS.has(domain);
}

export function isFileHost(domain: string): boolean {
  return FILE_HOSTS.has(domain);
}

/** Whether a path names something to install or unpack. */
export function isProgram(path: string): boolean {
  return /\.(?:exe|msi|dmg|pkg|apk|scr|bat|ps1|appimage|zip|rar|7z)(?:$|[?#&])/i.test(path);
}
