"""The two workloads, as matrices for the peers and as files for the command."""

import gzip
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse  # type: ignore[import-untyped]

Vector = NDArray[np.float64]
# Values are rounded to this many places, so that a file holds exactly what the peers see.
PLACES = 7


@dataclass(frozen=True)
class Workload:
    name: str
    features: Any  # A CSR matrix or a dense array.
    labels: Vector

    @property
    def penalty(self) -> float:
        return 1 / len(self.labels)

    @property
    def stored_bytes(self) -> int:
        """An f64 for each value; for sparse rows also a u32 index and a 64-bit offset a row."""
        if sparse.issparse(self.features):
            return int(12 * self.features.nnz + 8 * len(self.labels))
        return int(self.features.nbytes)

    def objective(self, weights: Vector) -> float:
        margins = self.labels * (self.features @ weights)
        return float(np.logaddexp(0, -margins).mean() + self.penalty / 2 * (weights @ weights))

    def first_rows(self, rows: int) -> "Workload":
        return Workload(f"{self.name}-{rows}", self.features[:rows], self.labels[:rows])

    def widened(self, factor: int) -> "Workload":
        """The same non-zeros, with each column dealt at random among `factor` new ones."""
        old = self.features
        indices = old.indices * factor + np.random.default_rng(1).integers(factor, size=old.nnz)
        wide = sparse.csr_matrix((old.data, indices, old.indptr), (old.shape[0], factor * old.shape[1]))
        return Workload(f"{self.name}-wide", wide, self.labels)

    def libsvm(self, folder: Path) -> Path:
        matrix = sparse.csr_matrix(self.features)

        def line(i: int) -> str:
            span = slice(matrix.indptr[i], matrix.indptr[i + 1])
            entries = map("{}:{}".format, (matrix.indices[span] + 1).tolist(), matrix.data[span].tolist())
            return f"{self.labels[i]:+.0f} " + " ".join(entries)

        return cached(folder / f"{self.name}.svm", map(line, range(len(self.labels))))

    def file(self, folder: Path) -> Path:
        """LIBSVM text for sparse rows, and CSV for dense ones."""
        if sparse.issparse(self.features):
            return self.libsvm(folder)
        rows = (",".join(map("{:.7g}".format, [*row.tolist(), y])) for row, y in zip(self.features, self.labels))
        return cached(folder / f"{self.name}.csv", rows)


def cached(path: Path, lines: Iterable[str]) -> Path:
    """Writes `lines` unless the file is newer than this script."""
    if not path.exists() or path.stat().st_mtime < Path(__file__).stat().st_mtime:
        draft = path.with_suffix(".draft")
        with draft.open("w") as out:
            out.writelines(line + "\n" for line in lines)
        draft.replace(path)
    return path


def text(documents: int = 200_000, vocabulary: int = 47_236) -> Workload:
    """S: unit tf-idf rows of words drawn by Zipf's law, labelled by a logistic model on 5% of them."""
    rng = np.random.default_rng(2026)
    lengths = rng.lognormal(4.15, 0.6, documents).astype(np.int64).clip(min=4)
    cumulative = np.cumsum(1 / np.arange(10, vocabulary + 10))
    ranks = np.searchsorted(cumulative, rng.uniform(0, cumulative[-1], lengths.sum()))
    words = rng.permutation(vocabulary).astype(np.int32)[ranks]
    matrix = sparse.csr_matrix((np.ones(len(words)), words, np.r_[0, lengths.cumsum()]), (documents, vocabulary))
    matrix.sum_duplicates()

    rarity = np.log(documents / matrix.getnnz(axis=0).clip(min=1))
    scores = (np.log(matrix.data) + 1) * rarity[matrix.indices]
    norms = np.sqrt(np.add.reduceat(scores**2, matrix.indptr[:-1]))
    matrix.data = (scores / norms.repeat(np.diff(matrix.indptr))).round(PLACES)

    truth = np.where(rng.random(vocabulary) < 0.05, rng.normal(size=vocabulary), 0)
    signal = matrix @ truth
    chance = 1 / (1 + np.exp(-4 * signal / signal.std()))
    return Workload("S", matrix, np.where(rng.random(documents) < chance, 1.0, -1.0))


def images() -> Workload:
    """F: Fashion-MNIST's training T-shirts against its shirts, as unit rows."""
    folder = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))

    def body(name: str, header: int) -> NDArray[np.uint8]:
        return np.frombuffer(gzip.decompress((folder / name).read_bytes())[header:], dtype=np.uint8)

    classes = body("train-labels-idx1-ubyte.gz", 8)
    chosen = np.flatnonzero(np.isin(classes, (0, 6)))
    pixels = body("train-images-idx3-ubyte.gz", 16).reshape(len(classes), -1)[chosen].astype(np.float64)
    pixels /= np.linalg.norm(pixels, axis=1, keepdims=True)
    return Workload("F", pixels.round(PLACES), np.where(classes[chosen] == 0, 1.0, -1.0))
