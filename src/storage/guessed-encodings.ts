import { decodeFile } from "../core/decode-text.ts";
import { LIST_NAMES, listPath, SETTINGS_PATH } from "../core/paths.ts";
import type { Backend } from "./backend.ts";
import { RecentValues } from "./recent-values.ts";

const PATHS = [SETTINGS_PATH, ...LIST_NAMES.map(listPath)];
const messages = new RecentValues<string[]>(16);

/** A message for the settings and for each list, if it came through git in an old encoding. */
export async function guessedEncodings({ catalog, content }: Backend): Promise<string[]> {
  const entries = (await catalog.find(PATHS)).filter((entry) => entry !== null);
  const found = entries.map(({ path, blob }) =>
    messages.get(`${path} ${blob}`, async () => {
      // The catalog keeps only decoded text. Plain ASCII needs no request for the bytes.
      if (!/[^\0-\x7f]/.test(await catalog.text(blob))) return [];
      const bytes = await content.readBlob(blob);
      const guess = bytes && decodeFile(bytes).guess;
      return guess ? [`${path}, line ${guess.line}: ${guess.message}`] : [];
    }),
  );
  return (await Promise.all(found)).flat();
}
