"""Five studies whose confounding is all recorded, but has more detail than 1,000 rows can show.

Each returns covariates, a continuous dose "a" and an outcome "y". One more unit of dose raises
the outcome by EFFECT in every row.
"""

import numpy as np
import pandas as pd

EFFECT = 0.3


def farm_fertiliser(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Fertiliser and yield both depend on how well a field's soil and rain suit its crop."""
    crop = random.choice(5, rows, p=[0.32, 0.26, 0.2, 0.14, 0.08])
    previous = random.choice(["cereal", "legume", "fallow"], rows, p=[0.55, 0.3, 0.15])
    sand, silt, clay = (100 * random.dirichlet([4, 4, 2.5], rows)).round().T
    ph = (5.7 + 0.025 * clay + random.normal(0, 0.6, rows)).round(1)
    rain = random.gamma(10, 45, rows).round()
    irrigated = random.random(rows) < np.where(rain < 400, 0.4, 0.12)
    hectares = random.lognormal(2, 0.8, rows).round(1)
    water = (rain + 200 * irrigated) * (1.3 - 0.008 * sand)
    need = np.array([450, 620, 360, 520, 420])[crop]
    best_ph = np.array([6.6, 6.2, 7.0, 5.5, 6.5])[crop]
    suited = np.exp(-((np.log(water / need) / 0.45) ** 2) - ((ph - best_ph) / 1.2) ** 2)
    waterlogged = (clay > 30) & (rain > 520)
    legume = previous == "legume"
    h = 2.5 * suited - 0.6 * waterlogged - 0.4 * legume + 0.25 * np.log(hectares)
    g = 2.8 * suited**0.8 - 1.0 * waterlogged + 0.3 * legume + 0.15 * np.log(hectares)
    a = 4 + h + random.normal(size=rows)
    y = EFFECT * a + g + random.normal(size=rows)
    return pd.DataFrame(
        {
            "crop": np.array(["wheat", "maize", "barley", "potato", "rapeseed"])[crop],
            "previous_crop": previous,
            "sand_pct": sand,
            "silt_pct": silt,
            "clay_pct": clay,
            "soil_ph": ph,
            "rain_mm": rain,
            "irrigated": irrigated.astype(int),
            "hectares": hectares,
            "a": a,
            "y": y,
        }
    )


def ward_mobilisation(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Time out of bed and recovery depend on the ward, the weekend and a score of vital signs."""
    fixed = np.random.default_rng(731)
    codes = fixed.choice(np.arange(100, 1000), 45, replace=False)
    share = fixed.dirichlet(np.full(45, 2.0))
    staffing, culture = fixed.normal(size=(2, 45))
    ward = random.choice(45, rows, p=share)
    age = (100 - 65 * random.beta(2, 3.5, rows)).astype(int)
    weekday = random.integers(1, 8, rows)
    sick = random.normal(0.015 * (age - 76), 1)
    shock = random.choice([-1, 1], rows, p=[0.35, 0.65]) * np.maximum(sick + 0.5, 0)
    pulse = random.normal(80 + 12 * shock, 11).clip(30, 190).round().astype(int)
    systolic = random.normal(128 - 11 * sick, 17).clip(60, 230).round().astype(int)
    temperature = random.normal(36.9 + 0.55 * shock, 0.45).round(1)
    breaths = random.normal(18 + 2.5 * sick, 2.5).clip(6, 45).round().astype(int)
    score = (
        np.array([2, 0, 1, 2, 3])[np.digitize(pulse, [51, 91, 111, 131])]
        + np.array([3, 2, 1, 0])[np.digitize(systolic, [91, 101, 111])]
        + np.array([3, 1, 0, 1, 2])[np.digitize(temperature, [35.1, 36.1, 38.1, 39.1])]
        + np.array([1, 0, 2, 3])[np.digitize(breaths, [12, 21, 25])]
    )
    cover = staffing[ward] * np.where(weekday >= 6, 0.8, 0.25) - 0.4 * (weekday >= 6)
    h = cover + 0.25 * culture[ward] - 1.4 * (score >= 3) - 0.015 * (age - 76)
    g = 0.8 * cover - 0.7 * (score >= 3) - 0.004 * score * (age - 35) - 0.015 * (age - 76)
    a = 5 + h + random.normal(size=rows)
    y = EFFECT * a + g + random.normal(size=rows)
    return pd.DataFrame(
        {
            "ward_code": codes[ward],
            "weekday": weekday,
            "age": age,
            "pulse": pulse,
            "systolic": systolic,
            "temperature": temperature,
            "breaths": breaths,
            "a": a,
            "y": y,
        }
    )


def shop_advertising(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Advertising and sales rise when a product is in season and cheaper than its rivals."""
    kind = random.choice(6, rows, p=[0.2, 0.2, 0.15, 0.15, 0.1, 0.2])
    south = random.random(rows) < 0.3
    week = random.integers(1, 53, rows)
    year = random.integers(2015, 2025, rows)
    usual = np.array([35, 90, 25, 20, 12, 8])[kind] * random.lognormal(0, 0.6, rows)
    price = (usual * random.lognormal(0, 0.13, rows)).round(2)
    rival = (usual * random.lognormal(0, 0.13, (2, rows))).round(2)
    reviews = random.negative_binomial(1, 0.02, rows)
    peak = np.array([18, 2, 28, 49, 35, 0])[kind] + 26 * (south & (kind != 3))
    sharpness = np.array([1.5, 2, 2.5, 7, 6, 0])[kind]
    season = np.exp(sharpness * (np.cos(2 * np.pi * (week - peak) / 52) - 1))
    season = np.where(kind == 5, 0.3, season)
    edge = np.log(rival.min(axis=0) / price)
    h = 1.9 * season + 0.7 * np.tanh(7 * edge) + 0.15 * np.log1p(reviews) + 0.04 * (year - 2020)
    g = season * (2.1 + 1.5 * edge) + 2.2 * edge + 0.25 * np.log1p(reviews)
    a = 3 + h + random.normal(size=rows)
    y = EFFECT * a + g + random.normal(size=rows)
    return pd.DataFrame(
        {
            "department": np.array(["garden", "heating", "swim", "toys", "school", "pantry"])[kind],
            "market": np.where(south, "Australia", "Britain"),
            "year": year,
            "week": week,
            "price": price,
            "rival_price_1": rival[0],
            "rival_price_2": rival[1],
            "reviews": reviews,
            "a": a,
            "y": y,
        }
    )


def pupil_tutoring(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Tutoring and progress depend on a pupil's weakest mark and on many survey answers."""
    ability, support = random.multivariate_normal([0, 0], [[1, 0.3], [0.3, 1]], rows).T
    marks = (60 + 11 * ability + random.normal(0, 9, (3, rows))).clip(0, 100).round().astype(int)
    wording = np.where(np.arange(14) % 3 == 1, -1, 1)[:, None]
    items = (3 + 0.8 * wording * support + random.normal(0, 0.9, (14, rows))).round().clip(1, 5)
    schooling = np.digitize(support + random.normal(size=rows), [-1.2, 0.3, 1.3])
    siblings = random.poisson(1.3, rows)
    home = (wording * (items - 3)).mean(axis=0) / 0.75
    weakest = marks.min(axis=0)
    worry = 1 / (1 + np.exp((weakest - 50) / 3))
    uneven = (marks.max(axis=0) - weakest) / 15
    means = (schooling + 1) / np.sqrt(siblings + 2)
    h = worry * (0.7 + 0.9 * home) + 0.5 * uneven + 0.45 * means
    g = worry * (0.3 + 0.8 * home) + 0.6 * uneven + 0.3 * means + 0.15 * home
    g = g + 0.02 * (marks.mean(axis=0) - 60)
    a = 3 + h + random.normal(size=rows)
    y = EFFECT * a + g + random.normal(size=rows)
    return pd.DataFrame(
        {
            "maths": marks[0],
            "reading": marks[1],
            "science": marks[2],
            "siblings": siblings,
            "parent_education": np.array(["primary", "secondary", "college", "degree"])[schooling],
            **{f"home_q{i + 1}": item.astype(int) for i, item in enumerate(items)},
            "a": a,
            "y": y,
        }
    )


def fishing_effort(random: np.random.Generator, rows: int) -> pd.DataFrame:
    """Trawling time and catch depend on banks at sea, a drifting front and onshore winds."""
    latitude = (54 + 5 * random.beta(1.6, 1.6, rows)).round(3)
    longitude = (7 * random.beta(1.6, 1.6, rows)).round(3)
    month = random.integers(1, 13, rows)
    bearing = (10 * np.round((250 + np.degrees(random.vonmises(0, 0.6, rows))) / 10)) % 360
    knots = (17 * random.weibull(2, rows)).round()
    length = random.lognormal(3, 0.4, rows).round(1)
    power = (1.2 * length**1.9 * random.lognormal(0, 0.3, rows)).round()
    gear = random.choice(["OTB", "TBB", "PTB"], rows, p=[0.55, 0.3, 0.15])
    north, east = latitude - 56.5, 0.55 * (longitude - 3.5)
    banks = sum(
        np.exp(-((north - n) ** 2 + (east - e) ** 2) / (2 * width**2))
        for n, e, width in [(-1.3, -0.7, 0.55), (1.1, 0.8, 0.45), (0.9, -1.0, 0.3), (-0.8, 1, 0.35)]
    )
    front = np.exp(-(((north - 0.7 * east - np.sin(2 * np.pi * (month - 4) / 12)) / 0.7) ** 2))
    swell = knots * (1 + 0.5 * np.cos(np.radians(bearing - 340)))
    rough = np.tanh((swell / length) ** 2 / 2)
    muscle = np.log(power / (1.2 * length**1.9))
    h = 1.8 * banks + 1.1 * front - 1.5 * rough + 0.6 * muscle
    g = banks * np.where(gear == "TBB", 2.6, 1.5) + 1.4 * front - rough + 0.35 * np.log(power)
    a = 5 + h + random.normal(size=rows)
    y = EFFECT * a + g + random.normal(size=rows)
    return pd.DataFrame(
        {
            "latitude": latitude,
            "longitude": longitude,
            "month": month,
            "wind_bearing": bearing,
            "wind_knots": knots,
            "length_m": length,
            "engine_kw": power,
            "gear": gear,
            "a": a,
            "y": y,
        }
    )


ROUGH = {
    f.__name__: f
    for f in (farm_fertiliser, ward_mobilisation, shop_advertising, pupil_tutoring, fishing_effort)
}
