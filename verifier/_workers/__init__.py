"""Shares the work of a run among processes or machines. The results are those of a single process."""
