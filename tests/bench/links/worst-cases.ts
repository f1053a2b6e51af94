const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const han = (seed) =>
  many(2600, (i) => String.fromCodePoint(0x4e00 + ((i * 7 + seed) % 20_000))).join("");
const long = (count, make) => many(count, (i) => make(i).slice(0, 8192));

/** Each is about the most that one page of 512 KiB can hold. `rules` are added to the real list. */
export const WORST_CASES = {
  "nested repeats": {
    rules: "(a+)+\\d\\.x\n(a|aa)*b$\n(.*)*z{9}",
    links: long(60, (i) => `http://${"a".repeat(8000)}.x/zzzzzzzz${i}`),
  },
  "nested repeats with a backreference": {
    rules: "(?<n>a{5,})+\\k<n>\\d",
    links: many(5000, (i) => `http://${"a".repeat(90)}.test/${i}`),
  },
  "5,000 rules with no literal": {
    rules: many(5000, (i) => `[a-z]{3,}\\W{${3 + (i % 9)}}\\d{${1 + (i % 50)}}`).join("\n"),
    links: many(5000, (i) => `https://www.site-${i}.example.org/page`),
  },
  "a whitelist match every few bytes": {
    whitelist: "ok\\.test\nok\\.test/never",
    links: long(60, (i) => `http://x${i}.test/ok.test/never${"//ok.test".repeat(900)}`),
  },
  "thousands of hosts in each query": {
    links: long(60, (i) => `http://x.test/?${many(900, (n) => `é${i}${n}.ab`).join("&")}`),
  },
  "hosts of 2,600 Chinese characters": { links: many(60, (i) => `http://${han(i)}.test/`) },
  "a listed word at every byte": {
    links: long(60, (i) => `http://x${i}.test/${"s-e-x".repeat(1700)}`),
  },
};
