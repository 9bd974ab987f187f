* The constraints of the E04NCF manual's example. Its least-squares data is in e04ncf.csv.
NAME          E04NCF
ROWS
 N  cost
 G  row1
 L  row2
 G  row3
COLUMNS
    x1        row1                 1   row2                 1
    x1        row3                 1
    x2        row1                 1   row2                 2
    x2        row3                -1
    x3        row1                 1   row2                 3
    x3        row3                 1
    x4        row1                 1   row2                 4
    x4        row3                -1
    x5        row1                 1   row2                -2
    x5        row3                 1
    x6        row1                 1   row2                 1
    x6        row3                 1
    x7        row1                 1   row2                 1
    x7        row3                 1
    x8        row1                 1   row2                 1
    x8        row3                 1
    x9        row1                 4   row2                 1
    x9        row3                 1
RHS
    rhs       row1                 2   row2                 2
    rhs       row3                 1
RANGES
    range     row3                 3
BOUNDS
 UP bound     x1                   2
 UP bound     x2                   2
 MI bound     x3
 UP bound     x3                   2
 UP bound     x4                   2
 UP bound     x5                   2
 UP bound     x6                   2
 UP bound     x7                   2
 UP bound     x8                   2
 UP bound     x9                   2
ENDATA
