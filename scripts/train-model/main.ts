import { writeFileSync } from "node:fs";
import { packModel } from "../../src/vandal/model/linear-model.ts";
import { readExamples, readGoodUrls, readSpamDomains } from "./corpus.ts";
import { prepare, train, trainDomains } from "./train.ts";

const WEIGHTS = new URL("../../src/vandal/model/weights.json", import.meta.url);

const corpus = process.env.HEDGEROW_CORPUS;
if (!corpus) {
  console.error("Set HEDGEROW_CORPUS to the folder of training data. See docs/vandals.md.");
  process.exit(2);
}

const domains = trainDomains(readGoodUrls(corpus), readSpamDomains(corpus));
const examples = readExamples(corpus).map((example) => prepare(example, domains));
const parts = Object.entries(train(examples, domains));
const packed = Object.fromEntries(parts.map(([name, part]) => [name, packModel(part)]));
writeFileSync(WEIGHTS, `${JSON.stringify(packed, null, 2)}\n`);
