"""Tests an optimiser against the reference implementations of ratecheck."""

from ratecheck._assertion import Report, assert_matches
from ratecheck._case import Case
from ratecheck._reply import Decline, Drawn, Points, serve

__all__ = ["Case", "Decline", "Drawn", "Points", "Report", "assert_matches", "serve"]
