import { writeFileSync } from "node:fs";
import { packModel } from "../../src/defences/vandal/model/linear-model.ts";
import { corpusFolder } from "./corpus.ts";
import { loadTrainingSet, train } from "./train.ts";

const WEIGHTS = new URL("../../src/defences/vandal/model/weights.json", import.meta.url);

const model = train(loadTrainingSet(corpusFolder()));
const packed = Object.entries(model).map(([name, part]) => [name, packModel(part)]);
const json = `${JSON.stringify(Object.fromEntries(packed), null, 2)}\n`;
writeFileSync(WEIGHTS, json);
console.log(`Wrote ${json.length} bytes to ${WEIGHTS.pathname}`);
