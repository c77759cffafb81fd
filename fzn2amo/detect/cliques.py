"""Covers the edges of a graph with cliques."""

from fzn2amo.native._core import edge_cover as edge_cover
