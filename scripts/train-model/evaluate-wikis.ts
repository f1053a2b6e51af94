import { vandalSchema } from "../../src/settings/sections/vandal.ts";
import { corpusFolder, readWiki, WIKIS } from "./corpus.ts";
import { trainAsShipped } from "./cross-validate.ts";
import { loadTrainingSet } from "./train.ts";
import { printWikiFigures } from "./wiki-figures.ts";

const corpus = corpusFolder();
const { background, examples } = loadTrainingSet(corpus);

console.log("Each wiki is scored by a model that was trained without it, at the default threshold");
printWikiFigures(
  vandalSchema.parse({}),
  WIKIS.map((name) => ({
    edits: readWiki(corpus, name),
    model: trainAsShipped({ background, examples: examples.filter(({ set }) => set !== name) }),
  })),
);
