"""MPS and QPS files. docs/formats.md says what each form means.

`scanner` cuts lines into words, `records` turns the data lines into arrays, as `discrete` does
those of sets and indicators, `sections` follows the headers, and `assembly`, with `bounds` and `hessian`,
gives the arrays their meaning.
"""
