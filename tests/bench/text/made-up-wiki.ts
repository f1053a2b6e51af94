const SYLLABLES = "bdfgklmnprstvz"
  .split("")
  .flatMap((first) => "aeiou".split("").map((vowel) => first + vowel));
const VOCABULARY = 150_000;

/** The word of a rank: the commoner, the shorter. */
export function wordOfRank(rank) {
  const rest = Math.floor(rank / SYLLABLES.length);
  return SYLLABLES[rank % SYLLABLES.length] + (rest > 0 ? wordOfRank(rest) : "n");
}

export const hanOfRank = (rank) => String.fromCodePoint(0x4e00 + rank);
export const titleOfPage = (n) => `Part ${n % 50}/${wordOfRank(n + 100)} ${n}`;

/** About 3 KB with headings, lists and links. Words follow Zipf's law, and one page in 20 is Chinese. */
export function madeUpPage(n, pages) {
  let seed = n * 7919 + 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const zipf = (size) => Math.floor(size ** random());
  const word =
    n % 20 === 0 ? () => hanOfRank(zipf(3000)) : () => `${wordOfRank(zipf(VOCABULARY))} `;
  const words = (count) => Array.from({ length: count }, word).join("").trim();
  const link = () => `[[${titleOfPage(Math.floor(random() * pages))}]]`;
  const section = () =>
    `## ${words(3)}\n\n${words(50)} **${words(2)}** ${link()} ${words(50)}.\n\n- ${words(8)}\n- ${words(8)}\n`;
  return { title: titleOfPage(n), text: Array.from({ length: 1 + (n % 7) }, section).join("\n") };
}
