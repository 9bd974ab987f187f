"""Least squares whose data is kept sparse. A `hessian_factor` is data with observations of zero."""
