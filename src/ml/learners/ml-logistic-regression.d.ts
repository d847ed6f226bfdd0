// The package ships no types. This is the part of it that logistic.ts uses.
declare module "ml-logistic-regression" {
  import type { Matrix } from "ml-matrix";

  export default class LogisticRegression {
    constructor(options: { numSteps: number; learningRate: number });
    /** One per class. Each gives the chance that a row is *not* of its class. */
    classifiers: { weights: Matrix }[];
    train(features: Matrix, classes: Matrix): void;
  }
}
