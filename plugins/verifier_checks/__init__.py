"""The built-in checks: a plugin package for each method, a file for each failure mode. Private: use them by id.

Every run imports each package for its keys and modes, so these live apart from the checks. The package's `_checks` is
imported only when a run looks for an id that its `may_have_check` accepts. So every check must be `opt_in`.
"""
