/** Sites that honest editors link to. Link shorteners are left out, since many wikis list them. */

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Every host under one of these is run by the site's owner. The best known come first. */
const SITES = words(`
  microsoft.com google.com wikipedia.org github.com youtube.com apple.com amazon.com mozilla.org
  stackoverflow.com reddit.com facebook.com instagram.com twitter.com x.com linkedin.com archive.org
  youtu.be wikimedia.org wiktionary.org wikidata.org wikibooks.org wikisource.org mediawiki.org
  gitlab.com bitbucket.org codeberg.org sourceforge.net stackexchange.com superuser.com
  serverfault.com askubuntu.com npmjs.com pypi.org crates.io docs.rs rubygems.org nuget.org
  python.org nodejs.org rust-lang.org go.dev golang.org php.net ruby-lang.org perl.org java.com
  typescriptlang.org react.dev llvm.org gnu.org kernel.org debian.org ubuntu.com archlinux.org
  fedoraproject.org redhat.com freebsd.org apache.org eclipse.org gnome.org kde.org postgresql.org
  mysql.com sqlite.org docker.com kubernetes.io git-scm.com wordpress.org drupal.org w3.org
  whatwg.org ietf.org rfc-editor.org iana.org unicode.org iso.org ieee.org acm.org
  creativecommons.org opensource.org eff.org openstreetmap.org gutenberg.org worldcat.org
  android.com adobe.com oracle.com ibm.com intel.com amd.com nvidia.com cisco.com dell.com hp.com
  lenovo.com samsung.com sony.com nintendo.com playstation.com xbox.com steampowered.com
  steamcommunity.com minecraft.net cloudflare.com netlify.com vercel.com jetbrains.com atlassian.com
  salesforce.com openai.com huggingface.co office.com live.com outlook.com bing.com msn.com
  yahoo.com duckduckgo.com dropbox.com zoom.us slack.com discord.com telegram.org whatsapp.com
  signal.org matrix.org mastodon.social bsky.app tiktok.com pinterest.com snapchat.com quora.com
  twitch.tv vimeo.com flickr.com imgur.com spotify.com soundcloud.com netflix.com imdb.com
  goodreads.com patreon.com kickstarter.com paypal.com stripe.com ebay.com etsy.com walmart.com
  target.com ikea.com booking.com airbnb.com tripadvisor.com ycombinator.com doi.org arxiv.org
  orcid.org jstor.org nature.com science.org sciencedirect.com springer.com wiley.com
  researchgate.net britannica.com mit.edu stanford.edu harvard.edu berkeley.edu ox.ac.uk cam.ac.uk
  nih.gov nasa.gov cdc.gov nist.gov loc.gov usa.gov gov.uk europa.eu un.org who.int bbc.com
  bbc.co.uk cnn.com nytimes.com washingtonpost.com theguardian.com reuters.com apnews.com npr.org
  wsj.com ft.com bloomberg.com economist.com forbes.com time.com wired.com arstechnica.com
  theverge.com techcrunch.com cnet.com espn.com aljazeera.com cbc.ca abc.net.au spiegel.de heise.de
  zeit.de lemonde.fr elpais.com corriere.it globo.com indiatimes.com amazon.co.uk amazon.de
  amazon.co.jp google.co.uk google.de yahoo.co.jp nhk.or.jp naver.com baidu.com qq.com weibo.com
  zhihu.com bilibili.com taobao.com alibaba.com yandex.ru vk.com mail.ru habr.com
`);

/** Anyone can have a host under one of these, so only the site itself is well known. */
const HOSTING = words(`
  medium.com substack.com wordpress.com blogspot.com tumblr.com fandom.com github.io gitlab.io
  readthedocs.io itch.io bandcamp.com
`);

const BUSY_HOSTS = words(`
  en.wikipedia.org commons.wikimedia.org docs.google.com developer.mozilla.org learn.microsoft.com
  support.apple.com docs.python.org gist.github.com web.archive.org
`);

export const WELL_KNOWN_HOSTS = [...SITES, ...HOSTING, ...BUSY_HOSTS];

/** Whether listing this host, such as `en.wikipedia.org`, would turn honest editors away. */
export function isWellKnownSite(host: string): boolean {
  const name = host.toLowerCase().replace(/^www\.|\.$/g, "");
  return HOSTING.includes(name) || SITES.some((site) => `.${name}`.endsWith(`.${site}`));
}
