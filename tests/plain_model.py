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
    if trade_off := model.get("trade_off"):
        r *= (u / trade_off["reference"]) ** trade_off["exponent"]
    luck = model["luck"][t] if "luck" in model else 1
    return (
        luck
        * {
            "shepherd": lambda: r / (1 + newborns**u),
            "hassell": lambda: r / (1 + newborns) ** u,
            "cushing": lambda: r / newborns**u,
            "beverton-holt": lambda: r / (1 + newborns),
            "ricker": lambda: math.exp(r * (1 - newborns)),
            "segmented": lambda: r * min(1, 1 / newborns),
            "logistic": lambda: 1 + r * (1 - newborns),
            "exponential": lambda: r,
        }[model.get("recruitment", "shepherd")]()
    )


def mortalities(model):
    """F and M of each age."""
    m, fishing = len(model["fecundity"]), model.get("fishing", {})
    survival = [*model["survival"], model.get("plus_group_survival", 0)][:m]
    survival[-1] = survival[-1] or (survival[-2] if m > 1 else 1)
    by_age = [fishing.get("F", 0) * s for s in fishing.get("selectivity", [1] * m)]
    return by_age, [-math.log(s) for s in survival]


def alive_to_spawn(model):
    shares = model.get("spawning", {})
    early = shares.get("fishing_before", 0), shares.get("natural_before", 0)
    return [
        math.exp(-early[0] * f - early[1] * m) for f, m in zip(*mortalities(model), strict=True)
    ]


def per_recruit(model, fishing):
    """Yield, spawning stock and births, following one recruit year by year."""
    model = {**model, "fishing": {**model.get("fishing", {}), "F": fishing}}
    (by_age, natural), spawners = mortalities(model), alive_to_spawn(model)
    alive, catch, stock, births, last = 1.0, 0.0, 0.0, 0.0, len(by_age) - 1
    for year in range(3000 if model.get("plus_group_survival") else last + 1):
        i = min(year, last)
        total = by_age[i] + natural[i]
        weight = model.get("catch_weight", model["weight"])[i]
        catch += alive * weight * by_age[i] / total * (1 - math.exp(-total))
        stock += alive * spawners[i] * model["weight"][i] * model["maturity"][i]
        births += alive * spawners[i] * model["fecundity"][i]
        alive *= math.exp(-total)
        if alive < 1e-17:
            break
    return catch, stock, births


def equilibrium(model, fishing):
    """Yield and spawning stock, with X found by bisection."""
    catch, stock, births = per_recruit(model, fishing)
    low, high = 0.0, 1e6
    for _ in range(70):
        middle = (low + high) / 2
        grows = (
            model["newborn_survival"] * psi(model, model.get("strategy"), middle, 0) * births > 1
        )
        low, high = (middle, high) if grows else (low, middle)
    recruits = model.get("K", 1) * low / births
    return recruits * catch, recruits * stock


class Population:
    def __init__(self, model, u, past, crowd=None):
        self.model, self.u = model, u
        self.advance, self.stay = transitions(model)
        self.births = [
            b * p for b, p in zip(model["fecundity"], alive_to_spawn(model), strict=True)
        ]
        inflow = model["newborn_survival"] * psi(model, u, crowd or past, 0) * past
        self.x = []
        for advance, stay in zip(self.advance, self.stay, strict=True):
            self.x.append(inflow / (1 - stay))
            inflow = advance * self.x[-1]

    @property
    def newborns(self):
        return sum(b * x for b, x in zip(self.births, self.x, strict=True))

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


def fished_run(model, x, fishing, trigger, luck, errors):
    """Each year's spawning stock and catch, in the stock's own units."""
    x, stocks, catches = list(x), [], []

    def total(*columns):
        return sum(math.prod(values) for values in zip(x, *columns, strict=True))

    now = {**model, "fishing": {**model["fishing"], "F": fishing}}
    for t, (good, error) in enumerate(zip(luck, errors, strict=True)):
        # This year's fish, with last year's F before spawning.
        expected = total(model["weight"], model["maturity"], alive_to_spawn(now))
        rate = fishing * error * (min(1, expected / trigger) if trigger else 1)
        now = {**model, "fishing": {**model["fishing"], "F": rate}}
        spawners = alive_to_spawn(now)
        stock, newborns = (
            total(model["weight"], model["maturity"], spawners),
            total(model["fecundity"], spawners),
        )
        per_newborn = max(psi(model, model.get("strategy"), newborns / model["K"], t), 0)
        recruits = good * model["newborn_survival"] * per_newborn * newborns
        if model.get("first_age") == 0:
            x[0], recruits = recruits, 0
        caught = [
            f / (f + m) * (1 - math.exp(-f - m)) for f, m in zip(*mortalities(now), strict=True)
        ]
        stocks.append(stock)
        catches.append(total(model["catch_weight"], caught))
        advance, stay = transitions(now)
        inflows = [recruits] + [p * n for p, n in zip(advance, x, strict=True)]
        x = [q * n + new for q, n, new in zip(stay, x, inflows, strict=False)]
    return stocks, catches


def fished_year(rates, numbers, by_age, recruits):
    """Catch, landings, spawning stock and next year's numbers. The last age is a plus group."""
    catch = landings = stock = 0.0
    later = [recruits] + [0.0] * (len(numbers) - 1)
    for i, (n, f) in enumerate(zip(numbers, by_age, strict=True)):
        at = {name: values[i] for name, values in rates.items()}
        m = at["mortality"]
        caught = n * f / (f + m) * (1 - math.exp(-f - m))
        catch += caught * at["catch_weight"]
        landings += caught * at["landed_share"] * at["landings_weight"]
        spawners = n * math.exp(-at["fishing_before"] * f - at["natural_before"] * m)
        stock += spawners * at["weight"] * at["maturity"]
        later[min(i + 1, len(numbers) - 1)] += n * math.exp(-f - m)
    return catch, landings, stock, later
