"""Files in CPLEX LP format. docs/formats.md says what each form means.

`scanner` cuts the text into `tokens`, and `lexer` tells what the next ones are. `rows` reads the objective
and the constraints, and `declarations` the bounds, the lists of variables and the sets. `reader` follows the
sections, and `assembly` makes the problem.
"""
