* A week's baking, with a planted mistake: the order for cakes should be 40, not 400.
NAME BAKERY
OBJSENSE
    MAX
ROWS
 N  profit
 L  flour
 L  butter
 L  oven
 G  bread_order
 G  cake_order
COLUMNS
    loaves  profit 1.2   flour 0.5
    loaves  oven 0.05    bread_order 1
    rolls   profit 0.3   flour 0.1
    rolls   oven 0.01    bread_order 0.2
    cakes   profit 6     flour 0.4
    cakes   butter 0.25  oven 0.1
    cakes   cake_order 1
    tarts   profit 2.5   flour 0.1
    tarts   butter 0.1   oven 0.04
RHS
    rhs  flour 500  butter 30
    rhs  oven 80    bread_order 600
    rhs  cake_order 400
BOUNDS
 LO bnd tarts 50
ENDATA
