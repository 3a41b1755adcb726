"""Writes the best value that Optuna's independent TPE finds in 80 trials on three test functions, for 30 seeds."""

import json
from collections.abc import Callable
from pathlib import Path

import optuna

Function = Callable[[list[float]], float]
FUNCTIONS: dict[str, Function] = {
    "sphere": lambda x: sum((v - 1) ** 2 for v in x),
    "styblinski-tang": lambda x: sum((v**4 - 16 * v**2 + 5 * v) / 2 for v in x),
    "rosenbrock": lambda x: sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:])),
}


def best(function: Function, seed: int) -> float:
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed, multivariate=False))
    study.optimize(lambda trial: function([trial.suggest_float(f"x{i}", -5, 5) for i in range(4)]), n_trials=80)
    return round(study.best_value, 5)


def main() -> None:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    found = {name: [best(function, seed) for seed in range(30)] for name, function in FUNCTIONS.items()}
    Path(__file__).with_name("best.json").write_text(json.dumps(found) + "\n")


if __name__ == "__main__":
    main()
