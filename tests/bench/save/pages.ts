const PLANTS = ["hawthorn", "blackthorn", "hazel", "holly", "elder", "dog rose", "field maple"];
const VISITORS = ["wrens", "dormice", "hedgehogs", "bumblebees", "thrushes"];

export const titleOf = (page: number) => `Hedge survey ${page}`;

/** About 4 KB of prose with headings and links, different for each page. */
export function textOf(page: number, pages: number): string {
  const sentence = (n: number) =>
    `Along boundary ${(page * 31 + n * 17) % 9973} the ${PLANTS[(page + n) % 7]} shelters ${VISITORS[(page * n) % 5]} through the winter months.`;
  const section = (n: number) => {
    const prose = Array.from({ length: 6 }, (_, line) => sentence(n * 6 + line)).join(" ");
    return `## Stretch ${n}\n\n${prose} See [[${titleOf((page + n * 37) % pages)}]].\n`;
  };
  return `${[1, 2, 3, 4, 5, 6, 7].map(section).join("\n")}\nSource: https://example.org/surveys/${page}\n`;
}

export function pagesOf(count: number): Record<string, string> {
  return Object.fromEntries(
    Array.from({ length: count }, (_, page) => [titleOf(page), textOf(page, count)]),
  );
}

/** An ordinary edit: one more sentence, with one more link. */
export const withAddition = (text: string, n: number) =>
  `${text}\nA later visit found the hedge in good order, as [the report](https://example.net/reports/${n}) records.\n`;
