"""Five simulated observational studies with a continuous dose and a known linear effect.

In each, a = h(covariates) + noise and y = EFFECT * a + g(covariates) + noise, with independent
noises of sd 1. The recorded covariates hold all the confounding.
"""

import numpy as np
import pandas as pd

EFFECT = 0.3


def _study(
    random: np.random.Generator, columns: dict, h: np.ndarray, g: np.ndarray
) -> pd.DataFrame:
    """Add the dose and the outcome to the covariates."""
    a = h + random.normal(size=len(h))
    y = EFFECT * a + g + random.normal(size=len(h))
    return pd.DataFrame({**columns, "a": a, "y": y})


def night_light(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Evening light and fatigue both follow the gap between shift start and natural waking."""
    start = random.choice([6, 7, 8, 9, 12, 14, 16, 18, 22, 23], rows)
    wake = np.round(random.normal(8, 2.5, rows) * 2) / 2 % 24
    age = random.integers(19, 66, rows)
    sex = random.choice(["female", "male"], rows)
    clash = 1 - np.cos(2 * np.pi * (start - wake - 2) / 24)
    h = 1.2 * clash - 0.01 * (age - 40)
    g = 0.7 * clash + 0.25 * clash**2 + 0.015 * (age - 40) + 0.2 * (sex == "female")
    columns = {"shift_start_hour": start, "free_day_wake_hour": wake, "age": age, "sex": sex}
    return _study(random, columns, h, g)


def freight_speed(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Delivery speed and cost follow billed weight, the larger of true and volumetric weight."""
    length, width, height = np.round(random.lognormal([3.7, 3.4, 3.1], 0.4, (rows, 3))).T
    kilos = random.lognormal(1.5, 0.8, rows)
    imperial = random.random(rows) < 0.35
    weight = np.round(kilos * np.where(imperial, 2.2046, 1), 2)
    kilos = weight / np.where(imperial, 2.2046, 1)
    zone = random.integers(1, 9, rows)
    carrier = random.choice(["post", "express", "road"], rows)
    divisor = np.select([carrier == "post", carrier == "express"], [6000, 4000], 9000)
    billed = np.maximum(kilos, length * width * height / divisor)
    manual = (kilos > 20) | (length + 2 * (width + height) > 200)
    h = -0.9 * np.log(billed / 7) - 0.8 * manual + 0.3 * (carrier == "express")
    g = (0.6 + 0.08 * zone) * np.log(billed / 7) + 0.9 * manual + 0.05 * zone
    columns = {
        "length_cm": length,
        "width_cm": width,
        "height_cm": height,
        "weight": weight,
        "weight_unit": np.where(imperial, "lb", "kg"),
        "zone": zone,
        "carrier": carrier,
    }
    return _study(random, columns, h, g)


def hearing_aids(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Hearing aid use and memory follow the better ear's average loss and the gap between ears."""
    age = random.integers(55, 91, rows)
    alone = random.integers(0, 2, rows)
    level = 32 + 0.4 * (age - 70) + random.normal(0, 7, rows)
    columns = {"age": age, "lives_alone": alone, "school_years": random.integers(8, 19, rows)}
    means = []
    for ear in ("left", "right"):
        loss = level + random.normal(0, 14, rows)
        tones = loss[:, None] + [-8, -4, 3, 12] + random.normal(0, 7, (rows, 4))
        tones = np.clip(5 * np.round(tones / 5), -10, 110).astype(int)
        columns.update(
            {f"{ear}_{hz}_db": t for hz, t in zip((500, 1000, 2000, 4000), tones.T, strict=True)}
        )
        means.append(tones.mean(axis=1))
    better, gap = np.minimum(*means), np.abs(means[0] - means[1])
    school = columns["school_years"] - 13
    h = np.tanh((better - 25) / 12) * (1.2 - 0.4 * alone) + 0.7 * (gap > 20) + 0.04 * school
    g = -0.06 * np.maximum(better - 15, 0) - 0.035 * gap - 0.02 * (age - 70) + 0.06 * school
    return _study(random, columns, h, g)


def export_credit(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Trade credit and export growth follow the pair of markets and exposure to the currency."""
    world = np.random.default_rng(4817)
    codes = np.sort(world.choice(np.arange(4, 895), 24, replace=False))
    bloc, currency = world.integers(0, 4, 24), world.integers(0, 5, 24)
    rates = np.cumsum(world.normal(0, 0.45, (5, 12)), axis=1)
    share = world.dirichlet(np.full(24, 3.0))
    origin, offset = random.choice(24, rows, p=share), random.integers(1, 24, rows)
    partner = (origin + offset) % 24
    year = random.integers(0, 12, rows)
    hedged = random.random(rows) < 0.3
    staff = np.ceil(random.lognormal(3.5, 1.2, rows)).astype(int)
    same = bloc[origin] == bloc[partner]
    swing = np.tanh(rates[currency[partner], year] - rates[currency[origin], year]) * ~hedged
    h = 1.3 * same + 0.9 * swing + 0.2 * np.log(staff / 30)
    g = 1.1 * same + 1.1 * swing - 0.4 * swing**2 + 0.15 * np.log(staff / 30)
    columns = {
        "origin_code": codes[origin],
        "partner_code": codes[partner],
        "year": 2010 + year,
        "hedged": np.where(hedged, "yes", "no"),
        "employees": staff,
    }
    return _study(random, columns, h, g)


def home_heating(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Heating and lung health follow cold, wind, renovation, crowding, prices and pay days."""
    month, day = random.integers(1, 13, rows), random.integers(1, 29, rows)
    outside = np.round(10 - 8 * np.cos(np.pi * (month - 1) / 6) + random.normal(0, 4, rows), 1)
    wind, facing = random.integers(0, 36, rows) * 10, random.integers(0, 8, rows) * 45
    built, floors = random.integers(1900, 2016, rows), random.integers(1, 9, rows)
    redone = np.where(random.random(rows) < 0.4, random.integers(built + 3, 2024), 9999)
    floor, rooms = random.integers(0, floors), random.integers(2, 8, rows)
    residents, pay_day = 1 + random.poisson(1.7, rows), random.choice([1, 15, 25], rows)
    meter = random.choice(["credit", "prepaid", "included"], rows, p=[0.45, 0.35, 0.2])
    income = np.round(random.lognormal(7.6, 0.5, rows) * residents**0.4, -1)
    leaky = np.where(redone == 9999, built, redone) < 1978
    draught = np.maximum(np.cos(np.radians(wind - facing)), 0)
    cold = np.maximum(16 - outside, 0) / 8 * (0.4 + 0.7 * leaky + 0.7 * draught)
    short = (meter == "prepaid") & ((day - pay_day) % 30 > 18)
    top, crowded = floor == floors - 1, residents / rooms > 1
    means = np.log(income / np.sqrt(residents) / 2000) * (meter != "included")
    h = 0.75 * cold - 1.1 * short + 0.5 * top + 0.5 * means - 0.4 * crowded
    g = -0.8 * cold - 0.5 * short - 0.5 * top * leaky + 0.4 * means - 0.5 * crowded * cold
    columns = {
        "month": month,
        "day": day,
        "outside_c": outside,
        "wind_degrees": wind,
        "facing_degrees": facing,
        "year_built": built,
        "year_renovated": redone,
        "floor": floor,
        "building_floors": floors,
        "rooms": rooms,
        "residents": residents,
        "pay_day": pay_day,
        "meter": meter,
        "monthly_income": income,
    }
    return _study(random, columns, h, g)


FRESH = {
    f.__name__: f for f in (night_light, freight_speed, hearing_aids, export_credit, home_heating)
}
