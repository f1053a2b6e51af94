/** The sources of the test sites. Each `config` has the edit link that docs/static-sites.md gives. */

const PROSE = `## Install

Download the kettle's software and run it. It takes about a minute.

- Fill the kettle with **cold** water.
- Press the \`start\` button.

\`\`\`sh
kettle boil --litres 1
\`\`\`
`;

const titled = (title, text) => `---\ntitle: ${title}\n---\n\n${text}`;

/** `guide` is a page's path in the repository, and every site shows that page at /guides/start/. */
export const SITES = {
  starlight: {
    settings: { generator: "astro", pagesFolder: "src/content/docs" },
    guide: "src/content/docs/guides/start.mdx",
    config: (wiki) => ({
      "astro.config.mjs": `import starlight from "@astrojs/starlight";
export default {
  integrations: [starlight({ title: "Acme", pagefind: false, editLink: { baseUrl: "${wiki}/edit-file/" } })],
};`,
      "src/content.config.ts": `import { defineCollection } from "astro:content";
import { docsLoader } from "@astrojs/starlight/loaders";
import { docsSchema } from "@astrojs/starlight/schema";
export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };`,
    }),
    pages: {
      "src/content/docs/index.md": titled("Acme", "Read [the guide](/guides/start/) first.\n"),
      "src/content/docs/guides/start.mdx": titled(
        "Start",
        `import { Card, Steps } from "@astrojs/starlight/components";

${PROSE}
:::tip
Descale it once a month.
:::

<Steps>

1. Open the lid.
2. Close it again.

</Steps>

<Card title="Safety">The water is hot.</Card>
`,
      ),
    },
  },
  docusaurus: {
    settings: { generator: "docusaurus", pagesFolder: "docs" },
    guide: "docs/guides/start.mdx",
    config: (wiki) => ({
      "package.json": "{}",
      "docusaurus.config.js": `module.exports = {
  title: "Acme",
  url: "http://127.0.0.1",
  baseUrl: "/",
  themes: ["@docusaurus/theme-classic"],
  plugins: [["@docusaurus/plugin-content-docs", { routeBasePath: "/", editUrl: "${wiki}/edit-file/" }]],
};`,
    }),
    pages: {
      "docs/index.md": titled("Acme", "Read [the guide](guides/start.mdx) first.\n"),
      "docs/guides/start.mdx": titled(
        "Start",
        `import Tabs from "@theme/Tabs";
import TabItem from "@theme/TabItem";

${PROSE}
:::tip
Descale it once a month.
:::

<Tabs>
  <TabItem value="gas">Light the ring.</TabItem>
  <TabItem value="electric">Plug it in.</TabItem>
</Tabs>
`,
      ),
    },
  },
  mkdocs: {
    settings: { generator: "mkdocs", pagesFolder: "docs" },
    guide: "docs/guides/start.md",
    config: (wiki) => ({
      "mkdocs.yml": `site_name: Acme
edit_uri: ${wiki}/edit-file/docs/
theme: { name: mkdocs, highlightjs: false }
markdown_extensions: [admonition, attr_list]
`,
    }),
    pages: {
      "docs/index.md": "# Acme\n\nRead [the guide](guides/start.md) first.\n",
      "docs/guides/start.md": `# Start\n\n${PROSE}\n!!! note\n\n    Descale it once a month.\n`,
    },
  },
  hugo: {
    settings: { generator: "hugo", pagesFolder: "content" },
    guide: "content/guides/start.md",
    config: (wiki) => ({
      "config.toml": `title = "Acme"
disableKinds = ["taxonomy", "term", "RSS", "sitemap"]
[markup.goldmark.renderer]
unsafe = true
`,
      "layouts/_default/list.html": "<!doctype html><h1>{{ .Title }}</h1>{{ .Content }}",
      "layouts/_default/single.html": `<!doctype html><h1>{{ .Title }}</h1>{{ .Content }}
{{ with .File }}<a href="${wiki}/edit-file/content/{{ .Path }}">Edit this page</a>{{ end }}`,
      "layouts/shortcodes/tip.html": "<aside>{{ .Inner | markdownify }}</aside>",
    }),
    pages: {
      "content/_index.md": titled("Acme", 'Read [the guide]({{< ref "guides/start" >}}) first.\n'),
      "content/guides/start.md": titled(
        "Start",
        `${PROSE}\n{{< tip >}}\nDescale it once a month.\n{{< /tip >}}\n`,
      ),
    },
  },
};
