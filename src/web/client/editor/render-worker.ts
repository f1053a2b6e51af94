import { sectionLinks } from "../../reading/section-links.ts";
import { findAmong } from "../../../wiki/markdown/find-among.ts";
import { renderMarkdown, type Rendering } from "../../../wiki/markdown/render.ts";

export interface RenderJob {
  text: string;
  title: string;
  pagesFolder: string;
  withTitle: boolean;
  mdx: boolean;
  paths: string[];
}

export type Rendered = Pick<Rendering, "html" | "direction" | "externalLinks">;

async function render({ text, paths, ...place }: RenderJob): Promise<Rendered> {
  const find = async (wanted: string[]): Promise<(string | null)[]> => wanted.map(findAmong(paths));
  const afterHeading = sectionLinks(place.title);
  const { html, direction, externalLinks } = await renderMarkdown(text, {
    ...place,
    find,
    afterHeading,
  });
  return { html, direction, externalLinks };
}

addEventListener("message", ({ data }: MessageEvent<RenderJob>) => {
  render(data).then(
    (rendered) => postMessage(rendered),
    () => postMessage(null),
  );
});
