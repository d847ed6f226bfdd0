"""Trains LightGBM or scikit-learn's forest on the examples in a folder, and writes its test predictions there.

Prints the CPU seconds that training took, binning included.
"""

import json
import sys
import time
from pathlib import Path

import lightgbm
import numpy as np
from sklearn.ensemble import RandomForestRegressor

folder = Path(sys.argv[1])
task = json.loads((folder / "task.json").read_text())
width = len(task["features"])
train = np.fromfile(folder / "train.f32", np.float32).reshape(-1, width)
test = np.fromfile(folder / "test.f32", np.float32).reshape(-1, width)
targets = np.fromfile(folder / "targets.f64")


def boosting(options):
    loss = options.get("loss", "squared")
    if isinstance(loss, dict):
        objective = {"objective": "quantile", "alpha": loss["quantile"]}
    else:
        objective = {"objective": {"squared": "l2", "absolute": "l1", "logistic": "binary"}[loss]}
    # What is not named here has the same default on both sides: 100 trees, 31 leaves, 20 rows a leaf, 255 bins.
    settings = {**objective, "lambda_l2": options.get("l2", 0), "num_threads": 1, "verbose": -1, "seed": 1}
    categories = [at for at, feature in enumerate(task["features"]) if feature.get("categorical")]
    return lightgbm.train(settings, lightgbm.Dataset(train, targets, categorical_feature=categories), 100)


def forest(_options):
    model = RandomForestRegressor(100, max_depth=10, min_samples_leaf=5, max_features="sqrt", max_samples=0.8, random_state=1)
    return model.fit(train, targets)


started = time.process_time()
model = {"boosting": boosting, "forest": forest}[task["learner"]](task["options"])
print(time.process_time() - started)
model.predict(test).astype(np.float64).tofile(folder / "predictions.f64")
