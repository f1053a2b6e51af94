export const CHROME_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/150.0.0.0 Safari/537.36";

/** Chrome opening a bookmark. */
export const CHROME = {
  "sec-ch-ua": '"Chromium";v="150", "Google Chrome";v="150", "Not_A Brand";v="24"',
  "sec-ch-ua-mobile": "?0",
  "sec-ch-ua-platform": '"Linux"',
  "upgrade-insecure-requests": "1",
  "user-agent": CHROME_AGENT,
  accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "sec-fetch-site": "none",
  "sec-fetch-mode": "navigate",
  "sec-fetch-user": "?1",
  "sec-fetch-dest": "document",
  "accept-encoding": "gzip, deflate, br, zstd",
  "accept-language": "en-US,en;q=0.9",
};

/** Chrome following a link inside the wiki, or a crawler that says so. */
export const CHROME_INSIDE = { ...CHROME, "sec-fetch-site": "same-origin" };

export const CURL = { "user-agent": "curl/8.5.0", accept: "*/*" };
export const LYNX = { "user-agent": "Lynx/2.9.0 libwww-FM/2.14", accept: "text/html" };

export const agent = (userAgent) => ({ ...CHROME_INSIDE, "user-agent": userAgent });
export const GPTBOT = agent("Mozilla/5.0 (compatible; GPTBot/1.2; +https://openai.com/gptbot)");
export const GOOGLEBOT = agent("Mozilla/5.0 (compatible; Googlebot/2.1)");

/** A different address, in a different /24, for each number. */
export const nthAddress = (index) => `10.${index >> 8}.${index & 255}.7`;
