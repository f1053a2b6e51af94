/** The parts of MediaWiki's answers that the import reads. */
import { z } from "zod";

const text = z.string();
const listOf = <T extends z.ZodType>(item: T): z.ZodDefault<z.ZodArray<T>> =>
  z.array(item).default([]);

export const siteInfo = z.object({
  query: z.object({
    general: z.object({
      sitename: text,
      lang: text,
      mainpage: text,
      base: text,
      articlepath: text,
      script: text,
    }),
    namespaces: z.record(text, z.object({ id: z.int(), name: text, canonical: text.optional() })),
    namespacealiases: listOf(z.object({ id: z.int(), alias: text })),
    specialpagealiases: listOf(z.object({ realname: text, aliases: z.array(text) })),
    allmessages: listOf(z.object({ content: text.optional() })),
  }),
});

export const pageList = z.object({
  pages: listOf(
    z.object({ title: text, lastrevid: z.int().default(0), touched: text.default("") }),
  ),
});

export const fileList = z.object({
  allimages: listOf(
    z.object({ name: text, url: text.default(""), size: z.int(), timestamp: text }),
  ),
});

export const thumbnails = z.object({
  pages: listOf(z.object({ imageinfo: listOf(z.object({ thumburl: text.optional() })) })),
});

const revision = z.object({
  revid: z.int(),
  timestamp: z.iso.datetime(),
  // An administrator can hide either of these.
  user: text.default(""),
  comment: text.default(""),
  content: text.optional(),
});

export const revisionList = z.object({
  pages: listOf(z.object({ revisions: listOf(revision) })),
});

export const parsedPage = z.object({
  parse: z.object({
    text,
    langlinks: listOf(z.object({ lang: text, url: text.default(""), autonym: text.optional() })),
    categories: listOf(z.object({ category: z.coerce.string(), hidden: z.boolean().optional() })),
  }),
});
