import { assessLines } from "../../src/defences/vandal/assess.ts";
import type { Model } from "../../src/defences/vandal/model/judge.ts";
import {
  hashToken,
  packModel,
  unpackModel,
  type LinearModel,
} from "../../src/defences/vandal/model/linear-model.ts";
import type { Example } from "./corpus.ts";
import { train, type TrainingSet } from "./train.ts";

export const FOLDS = 5;

/** With the weights rounded as they are in the shipped file. */
export function trainAsShipped(trainingSet: TrainingSet): Model {
  const { text, links, domains, register } = train(trainingSet);
  const rounded = (part: LinearModel): LinearModel => unpackModel(packModel(part));
  return { text: rounded(text), links: rounded(links), domains, register };
}

/** Each edit's probability from a model that saw no edit of its page. */
export function crossValidate(
  { background, examples }: TrainingSet,
  seed: number,
): (Example & { probability: number; model: Model })[] {
  const folds = Map.groupBy(examples, ({ page }) => hashToken(seed, page) % FOLDS);
  return [...folds].flatMap(([fold, unseen]) => {
    const others = [...folds].flatMap(([other, rest]) => (other === fold ? [] : rest));
    const model = trainAsShipped({ background, examples: others });
    return unseen.map((example) => ({
      ...example,
      model,
      ...assessLines({ holdThreshold: 0.5 }, example.edit, model),
    }));
  });
}
