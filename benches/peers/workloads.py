"""The data sets, as matrices for the peers and as files for the command."""

import gzip
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse  # type: ignore[import-untyped]
from sklearn.datasets import load_svmlight_file  # type: ignore[import-untyped]

Vector = NDArray[np.float64]
# Values are rounded to this many places, so that a file holds exactly what the peers see.
PLACES = 7


@dataclass(frozen=True)
class Workload:
    name: str
    features: Any  # A CSR matrix or a dense array.
    labels: Vector
    source: Path | None = None  # The file that it was read from.

    @property
    def penalty(self) -> float:
        return 1 / len(self.labels)

    @property
    def stored_bytes(self) -> int:
        """An f64 for each value; for sparse rows also a u32 index and a 64-bit offset a row."""
        if sparse.issparse(self.features):
            return int(12 * self.features.nnz + 8 * len(self.labels))
        return int(self.features.nbytes)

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
        if self.source:
            return self.source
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


def labelled(rng: np.random.Generator, signal: Vector) -> Vector:
    """Labels from a logistic model whose scores have a standard deviation of 4."""
    chance = 1 / (1 + np.exp(-4 * signal / signal.std()))
    return np.where(rng.random(len(signal)) < chance, 1.0, -1.0)


def word_counts(rng: np.random.Generator, documents: int, vocabulary: int, spread: float) -> Any:
    """Documents of lognormal length, whose words are drawn by Zipf's law."""
    lengths = rng.lognormal(4.15, spread, documents).astype(np.int64).clip(min=4)
    cumulative = np.cumsum(1 / np.arange(10, vocabulary + 10))
    ranks = np.searchsorted(cumulative, rng.uniform(0, cumulative[-1], lengths.sum()))
    words = rng.permutation(vocabulary).astype(np.int32)[ranks]
    matrix = sparse.csr_matrix((np.ones(len(words)), words, np.r_[0, lengths.cumsum()]), (documents, vocabulary))
    matrix.sum_duplicates()
    return matrix


def sparse_truth(rng: np.random.Generator, columns: int, share: float) -> Vector:
    return np.where(rng.random(columns) < share, rng.normal(size=columns), 0)


def text(name: str = "S", documents: int = 200_000, vocabulary: int = 47_236, keywords: int = 0) -> Workload:
    """Unit tf-idf rows, labelled by that many `keywords` among the 2,000 commonest, or else by 5% of all words."""
    rng = np.random.default_rng(2026)
    matrix = word_counts(rng, documents, vocabulary, 0.6)
    rarity = np.log(documents / matrix.getnnz(axis=0).clip(min=1))
    scores = (np.log(matrix.data) + 1) * rarity[matrix.indices]
    norms = np.sqrt(np.add.reduceat(scores**2, matrix.indptr[:-1]))
    matrix.data = (scores / norms.repeat(np.diff(matrix.indptr))).round(PLACES)
    truth = sparse_truth(rng, vocabulary, 0.05 if keywords == 0 else 0)
    truth[rng.choice(np.argsort(rarity)[:2000], keywords, replace=False)] = rng.normal(size=keywords)
    return Workload(name, matrix, labelled(rng, matrix @ truth))


def counts() -> Workload:
    """Raw word counts of documents whose lengths differ widely, labelled by 10% of the words."""
    rng = np.random.default_rng(1)
    matrix = word_counts(rng, 4000, 8000, 1.0)
    signal = matrix @ sparse_truth(rng, matrix.shape[1], 0.1) / np.sqrt(matrix.getnnz(axis=1))
    return Workload("counts", matrix, labelled(rng, signal))


def survey(rows: int = 40_000, questions: int = 16) -> Workload:
    """An indicator for each answer to each question. The answers share a hidden cause, and some are rare."""
    rng = np.random.default_rng(2)
    cause, sizes = rng.normal(size=rows), rng.integers(2, 20, questions)
    answers = [np.digitize(cause + rng.normal(size=rows), np.sort(rng.normal(0, 2, size - 1))) for size in sizes]
    indices = (np.column_stack(answers) + sizes.cumsum() - sizes).ravel().astype(np.int32)
    matrix = sparse.csr_matrix((np.ones(len(indices)), indices, questions * np.arange(rows + 1)))
    signal = matrix @ sparse_truth(rng, matrix.shape[1], 0.5)
    return Workload("survey", matrix, labelled(rng, signal - np.quantile(signal, 0.7)))


def correlated(rows: int = 400, columns: int = 12_000) -> Workload:
    """Standard normal columns, each correlated 0.8 with the one before, labelled by about 40 of them."""
    rng = np.random.default_rng(3)
    matrix = rng.normal(size=(rows, columns))
    for j in range(1, columns):
        matrix[:, j] = 0.8 * matrix[:, j - 1] + 0.6 * matrix[:, j]
    matrix = matrix.round(PLACES - 1)
    return Workload("wide", matrix, labelled(rng, matrix @ sparse_truth(rng, columns, 40 / columns)))


def balanced(name: str, rng: np.random.Generator, matrix: Any, share: float) -> Workload:
    """Two classes of about equal size, labelled by that `share` of the columns."""
    signal = matrix @ sparse_truth(rng, matrix.shape[1], share)
    return Workload(name, matrix, labelled(rng, signal - np.median(signal)))


def normal_tables() -> Iterator[Workload]:
    """Centred columns of one size. Most are so well conditioned that a few sweeps over them solve a lasso."""
    rng = np.random.default_rng(77)
    scatter = sparse.random(8000, 3000, 20 / 3000, "csr", random_state=rng, data_rvs=rng.standard_normal)
    scatter.data = scatter.data.round(4)
    scatter.eliminate_zeros()
    yield balanced("scatter", rng, scatter, 0.3)
    thin = 0.5 * np.tanh(rng.normal(size=(50_000, 22)) + rng.normal(size=(50_000, 1)))
    yield balanced("thin", rng, thin.round(5), 0.6)
    square = rng.normal(size=(1500, 30)) @ rng.normal(size=(30, 1200)) / 5 + rng.normal(size=(1500, 1200))
    yield balanced("square", rng, square.round(3), 0.03)
    yield balanced("noise", rng, (rng.normal(size=(10_000, 250)) / 16).round(5), 0.2)


def fashion(positive: int, negative: int) -> tuple[Vector, Vector]:
    """The pixels and labels of two classes of Fashion-MNIST's training images."""
    folder = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))

    def body(name: str, header: int) -> NDArray[np.uint8]:
        return np.frombuffer(gzip.decompress((folder / name).read_bytes())[header:], dtype=np.uint8)

    classes = body("train-labels-idx1-ubyte.gz", 8)
    chosen = np.flatnonzero(np.isin(classes, (positive, negative)))
    pixels = body("train-images-idx3-ubyte.gz", 16).reshape(len(classes), -1)[chosen].astype(np.float64)
    return pixels, np.where(classes[chosen] == positive, 1.0, -1.0)


def images() -> Workload:
    """T-shirts against shirts, as unit rows."""
    pixels, labels = fashion(0, 6)
    return Workload("F", (pixels / np.linalg.norm(pixels, axis=1, keepdims=True)).round(PLACES), labels)


def pixels() -> Workload:
    """Pullovers against coats, as pixels over 256."""
    values, labels = fashion(2, 4)
    return Workload("pixels", (values / 256).round(PLACES), labels)


def read(path: Path) -> Workload:
    """A LIBSVM file with the labels −1 and +1. It is dense if that takes less memory, as the command has it."""
    matrix, labels = load_svmlight_file(str(path))
    if set(labels) != {-1, 1}:
        raise SystemExit(f"{path}: the labels must be -1 and +1")
    matrix = sparse.csr_matrix((matrix.data, matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)))
    is_dense = 3 * matrix.nnz >= 2 * matrix.shape[0] * matrix.shape[1]
    return Workload(path.name.split(".")[0], matrix.toarray() if is_dense else matrix, labels, path)
