"""Every consensus method on the same results, each laboratory's influence, and advice on the choice."""

from evaluation.compare.methods import compare_methods
from evaluation.compare.records import MethodComparison, PointComparison, comparison_data, read_comparison

__all__ = ["MethodComparison", "PointComparison", "compare_methods", "comparison_data", "read_comparison"]
