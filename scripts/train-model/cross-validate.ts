import { assessLines } from "../../src/vandal/assess.ts";
import { hashToken, packModel, unpackModel } from "../../src/vandal/model/linear-model.ts";
import type { Example } from "./corpus.ts";
import { train, type TrainingSet } from "./train.ts";

export const FOLDS = 5;

/** Each edit's probability from a model that saw no edit of its page, rounded as if shipped. */
export function crossValidate(
  { background, examples }: TrainingSet,
  seed: number,
): (Example & { probability: number })[] {
  const folds = Map.groupBy(examples, ({ page }) => hashToken(seed, page) % FOLDS);
  return [...folds].flatMap(([fold, unseen]) => {
    const others = [...folds].flatMap(([other, rest]) => (other === fold ? [] : rest));
    const model = train({ background, examples: others });
    model.text = unpackModel(packModel(model.text));
    model.links = unpackModel(packModel(model.links));
    return unseen.map((example) => ({
      ...example,
      ...assessLines({ holdThreshold: 0.5 }, example.edit, model),
    }));
  });
}
