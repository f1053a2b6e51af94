import { sigmoid } from "../model/linear-model.ts";
import { unpackSlots, type Lesson } from "./lesson.ts";
import { WEIGHT_UNIT, type Learned } from "./state.ts";

// A logistic regression that corrects the shipped model's log-odds, fitted one verdict at a time by AdaGrad.

const STEP = 0.6;
// The squared error that a feature starts with, so that its first step is not a leap.
const PRIOR_ERROR = 0.1;
const WORDS_VALUE = 1.5;
const SHAPE_VALUE = 0.5;
const MOST_VERDICT_EFFECT = 4;
const ERROR_UNIT = 1 / 512;
// What edits that merely stood can take off the log-odds, besides a share of what moderators added.
const MOST_STOOD_CREDIT = 1;
const STOOD_SHARE = 0.75;

type Feature = [slot: number, value: number];

function featuresOf(lesson: Lesson): Feature[] {
  const words = unpackSlots(lesson.words);
  const value = WORDS_VALUE / Math.sqrt(words.length + 4);
  return [
    ...words.map((slot): Feature => [slot, value]),
    ...unpackSlots(lesson.shape).map((slot): Feature => [slot, SHAPE_VALUE]),
  ];
}

function sum(weights: Int16Array, features: Feature[]): number {
  return (
    WEIGHT_UNIT * features.reduce((total, [slot, value]) => total + value * (weights[slot] ?? 0), 0)
  );
}

function shiftBy(learned: Learned, features: Feature[]): number {
  const taught = sum(learned.weights, features);
  const mostCredit = MOST_STOOD_CREDIT + STOOD_SHARE * Math.max(0, taught);
  return taught + Math.max(-mostCredit, sum(learned.stoodWeights, features));
}

/** What this wiki's verdicts add to the shipped model's log-odds. */
export function learnedShift(learned: Learned, lesson: Lesson): number {
  return shiftBy(learned, featuresOf(lesson));
}

/** Moves `weights`, which is one of the two sets in `learned`, towards the verdict. */
export function fitVerdict(
  learned: Learned,
  weights: Int16Array,
  lesson: Lesson,
  isBad: boolean,
): void {
  const features = featuresOf(lesson);
  const probability = sigmoid(lesson.odds + shiftBy(learned, features));
  const error = Number(isBad) - probability;
  const moves = features.map(([slot, value]) => {
    const errors = (learned.errors[slot] ?? 0) * ERROR_UNIT + (error * value) ** 2;
    // Otherwise a stranger could use up a feature's steps before any moderator had a say.
    if (weights === learned.weights)
      learned.errors[slot] = Math.min(0xffff, Math.round(errors / ERROR_UNIT));
    return (STEP * error * value) / Math.sqrt(PRIOR_ERROR + errors);
  });
  // One verdict may be a mistake, so it moves even an identical edit only so far.
  const effect = features.reduce((total, [, value], at) => total + value * (moves[at] ?? 0), 0);
  const scale = Math.min(1, MOST_VERDICT_EFFECT / Math.abs(effect));
  for (const [at, [slot]] of features.entries()) {
    const moved = (weights[slot] ?? 0) + (scale * (moves[at] ?? 0)) / WEIGHT_UNIT;
    weights[slot] = Math.max(-0x7fff, Math.min(0x7fff, Math.round(moved)));
  }
}
