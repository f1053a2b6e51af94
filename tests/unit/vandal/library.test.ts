import { build } from "esbuild";
import { expect, test } from "vitest";
import { scoreEdit } from "../../../src/defences/vandal/index.ts";

const RELEASES = "[Download](https://github.com/acme/tool/releases)";
const page = (line) => `# Tool\n\nA tool that sorts seed packets by month.\n\n${line}\n`;
const change = (before, after, more) =>
  scoreEdit({ before: page(before), after: page(after), ...more });

test("the example in its comment is true", () => {
  const after = "[Download](https://files.example/setup.exe)";
  const { hold, reasons } = scoreEdit({ before: RELEASES, after });
  expect(hold).toBe(true);
  expect(reasons[0]).toBe("Points the link “Download” at another site: “files.example”");
});

test.each([
  ["another owner", RELEASES, RELEASES.replace("acme", "acrne")],
  ["a shortener", "[Guide](https://acme.org/guide)", "[Guide](https://bit.ly/3xYz)"],
  ["an anchor", "[Usage](#usage)", "[Usage](https://tool-usage.net/)"],
  [
    "a reference",
    "[Guide][g]\n\n[g]: https://acme.org/g",
    "[Guide][g]\n\n[g]: https://acrne.net/g",
  ],
  ["a false label", "", "[https://acme.org/tool](https://acrne.net/tool)"],
])("a hijacked link is held, with or without a summary or an account: %s", (_, before, after) => {
  for (const anonymous of [true, false])
    for (const summary of ["", "Fix link"])
      expect(change(before, after, { anonymous, summary }).hold, `${anonymous} ${summary}`).toBe(
        true,
      );
});

test.each([
  [RELEASES, RELEASES.replace("releases", "releases/latest")],
  ["[Guide](http://acme.org/guide)", "[Guide](https://docs.acme.org/guide)"],
  ["[Ann](https://ann-smith.net/) recieved it.", "[Ann](https://ann-smith.net/) received it."],
])("an ordinary change at a link is published: %s", (before, after) => {
  expect(change(before, after).hold).toBe(false);
});

test("a title is judged only when the edit chose it", () => {
  const title = "ACME printer support phone number 1-800-555-0150";
  const after = page("Printers turn documents into pages.");
  expect(scoreEdit({ before: null, after, title }).hold).toBe(true);
  expect(scoreEdit({ before: after, after, title, moved: true }).hold).toBe(true);
  expect(scoreEdit({ before: page(""), after, title }).hold).toBe(false);
});

test("a phone number with dots is not taken for a network address", () => {
  const after = page("Printers turn documents into pages.");
  expect(scoreEdit({ before: null, after, title: "Printers 1.855.555.0123" }).hold).toBe(true);
  expect(scoreEdit({ before: null, after, title: "Printer 192.168.100.254" }).hold).toBe(false);
});

test("a wrong argument is named", () => {
  expect(() => scoreEdit({ before: 1, after: "" })).toThrow("edit.before must be a string or null");
  expect(() => scoreEdit()).toThrow(TypeError);
  expect(() => scoreEdit({ before: "", after: "" }, { holdThreshold: 2 })).toThrow("holdThreshold");
});

test("it imports nothing of the wiki or of another defence", async () => {
  const { metafile } = await build({
    entryPoints: ["src/defences/vandal/index.ts"],
    bundle: true,
    packages: "external",
    platform: "node",
    metafile: true,
    write: false,
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain("src/defences/vandal/assess.ts");
  expect(files.filter((file) => !/^src\/(?:defences\/vandal|core)\//.test(file))).toEqual([]);
});

test("a program from a little-known site is held, and one from a famous site is not", () => {
  const offer = (site) => change("", `Download setup.exe [here](https://${site}/tools/get?id=4).`);
  expect(offer("toolstorage.download").reasons[0]).toContain("Offers a program");
  expect(offer("www.python.org").hold).toBe(false);
});

test("an English swear word in a member's German prose is a loan word, but not alone", () => {
  const prose =
    "Am Samstag bauen wir zusammen einen shitty Roboter aus alten Druckern. Bringt bitte Werkzeug, Kabel sowie etwas Geduld mit, denn letztes Mal hat der Aufbau deutlich länger gedauert als geplant.";
  expect(change("", prose, { anonymous: false }).hold).toBe(false);
  expect(change("", "shitty Roboter", { anonymous: false }).hold).toBe(true);
});
