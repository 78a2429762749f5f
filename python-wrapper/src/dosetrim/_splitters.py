"""Gives the clusters to every group splitter in a learner.

scikit-learn's own `groups` do not reach a stack's splitter or its members. So the frame's index
holds the row numbers, and each estimator with such a splitter looks up the rows that it is given.
"""

from contextlib import suppress
from functools import wraps
from typing import Any

import pandas as pd
from sklearn.pipeline import Pipeline
from sklearn.utils.metadata_routing import get_routing_for_object

from ._nested import override, parts, settings
from ._scratch import Floats

_ROW = "dosetrim_row"


def give_clusters(model: Any, x: pd.DataFrame, clusters: Floats | None) -> pd.DataFrame:
    """Prepares `model`, and returns the frame to fit it to."""
    for owner in [part for part in parts(model) if _splits_by_group(part)]:
        if clusters is None:
            raise ValueError(
                f"its {type(owner.cv).__name__} needs groups. Name their column in `cluster`, "
                "or use a splitter such as KFold."
            )
        around = [p for p in parts(model) if any(q is owner for q in parts(settings(p)))]
        if any("cv" in settings(part) for part in around):
            for pipeline in (part for part in around if isinstance(part, Pipeline)):
                # Frames keep the index. A step that cannot give one is reported when it matters.
                with suppress(ValueError):
                    pipeline.set_output(transform="pandas")
        resampled = any("n_estimators" in settings(part) for part in around)
        _split_by_cluster(owner, clusters, resampled)
        x = x.rename_axis(_ROW)
    return x


def _splits_by_group(part: Any) -> bool:
    splitter = settings(part).get("cv")
    return hasattr(splitter, "get_n_splits") and bool(
        get_routing_for_object(splitter).consumes("split", ["groups"])
    )


def _split_by_cluster(owner: Any, clusters: Floats, resampled: bool) -> None:
    """`resampled` says that as many rows as the whole may still be other rows."""
    base = type(owner)

    @wraps(base.fit)
    def fit(self: Any, X: Any, y: Any, *arguments: Any, **keywords: Any) -> Any:
        splitter = self.cv
        if isinstance(X, pd.DataFrame) and X.index.name == _ROW:
            groups = clusters[X.index.to_numpy()]
        elif len(y) == len(clusters) and not resampled:
            groups = clusters
        else:
            raise ValueError(
                f"the clusters cannot reach the {type(splitter).__name__} of {base.__name__}, "
                "which gets some of the rows without their index. Move that estimator to the "
                "outside of the learner, or give it a splitter such as KFold."
            )
        self.cv = list(splitter.split(X, y, groups))
        try:
            return base.fit(self, X, y, *arguments, **keywords)
        finally:
            self.cv = splitter

    override(owner, fit=fit)
