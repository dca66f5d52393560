"""The model as slow, obvious loops that share no code with the engine."""

import math


def transitions(model):
    m = len(model["fecundity"])
    if model.get("structure") == "stage":
        pairs = zip(model["survival"], model["duration"], strict=True)
        advance = [f**w / sum(f**k for k in range(w)) for f, w in pairs]
        stay = [f - p for f, p in zip(model["survival"], advance, strict=True)]
    else:
        advance = [*model["survival"], 0]
        stay = [0] * (m - 1) + [model.get("plus_group_survival", 0)]
    fishing = model.get("fishing", {})
    escape = [math.exp(-fishing.get("F", 0) * s) for s in fishing.get("selectivity", [1] * m)]
    return [[rate * e for rate, e in zip(rates, escape, strict=True)] for rates in (advance, stay)]


def psi(model, u, newborns, t):
    r = model["r"]
    if forcing := model.get("forcing"):
        r += forcing["amplitude"] * math.sin(2 * math.pi * t / forcing["period"])
    return {
        "shepherd": lambda: r / (1 + newborns**u),
        "hassell": lambda: r / (1 + newborns) ** u,
        "cushing": lambda: r / newborns**u,
        "beverton-holt": lambda: r / (1 + newborns),
        "ricker": lambda: math.exp(r * (1 - newborns)),
        "logistic": lambda: 1 + r * (1 - newborns),
        "exponential": lambda: r,
    }[model.get("recruitment", "shepherd")]()


class Population:
    def __init__(self, model, u, past, crowd=None):
        self.model, self.u = model, u
        self.advance, self.stay = transitions(model)
        inflow = model["newborn_survival"] * psi(model, u, crowd or past, 0) * past
        self.x = []
        for advance, stay in zip(self.advance, self.stay, strict=True):
            self.x.append(inflow / (1 - stay))
            inflow = advance * self.x[-1]

    @property
    def newborns(self):
        return sum(b * x for b, x in zip(self.model["fecundity"], self.x, strict=True))

    def step(self, crowd, t):
        recruits = (
            self.model["newborn_survival"] * psi(self.model, self.u, crowd, t) * self.newborns
        )
        inflows = [recruits] + [p * x for p, x in zip(self.advance, self.x, strict=True)]
        self.x = [q * x + new for q, x, new in zip(self.stay, self.x, inflows, strict=False)]


def series(model, u, steps):
    population, values = Population(model, u, model.get("initial_density", 0.8)), []
    for t in range(steps):
        values.append(population.newborns)
        population.step(population.newborns, t)
    return values


def invasion_fitness(model, v, u, settle=2400, steps=840):
    resident, mutant = Population(model, u, 0.8), Population(model, v, 0.8)
    growth = 0.0
    for t in range(settle + steps):
        crowd = resident.newborns
        resident.step(crowd, t)
        mutant.step(crowd, t)
        total = sum(mutant.x)
        mutant.x = [x / total for x in mutant.x]
        growth += math.log(total) * (t >= settle)
    return growth / steps


def contest(model, u, v, steps):
    pair = Population(model, u, 0.8, 0.81), Population(model, v, 0.01, 0.81)
    means = [0.0, 0.0]
    for t in range(steps):
        crowd = pair[0].newborns + pair[1].newborns
        for side, population in enumerate(pair):
            means[side] += population.newborns / 1000 * (t >= steps - 1000)
            population.step(crowd, t)
    return means
