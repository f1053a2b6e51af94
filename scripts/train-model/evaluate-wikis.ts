import { vandalSchema } from "../../src/settings/sections/vandal.ts";
import { corpusFolder, readWiki, WIKIS } from "./corpus.ts";
import { trainAsShipped } from "./cross-validate.ts";
import { loadTrainingSet } from "./train.ts";
import { printWikiFigures } from "./wiki-figures.ts";

const corpus = corpusFolder();
const { background, examples } = loadTrainingSet(corpus);

const wikis = WIKIS.map((name) => ({ name, edits: readWiki(corpus, name) }));
// Training is slow, so the wikis that have no bad edits are left out together.
const folds = Map.groupBy(wikis, ({ name, edits }) => edits.some(({ bad }) => bad) && name);

console.log("Each wiki is scored by a model that was trained without it, at the default threshold");
printWikiFigures(
  vandalSchema.parse({}),
  [...folds.values()].flatMap((unseen) => {
    const others = examples.filter(({ set }) => !unseen.some(({ name }) => name === set));
    const model = trainAsShipped({ background, examples: others });
    return unseen.map(({ edits }) => ({ edits, model }));
  }),
);
